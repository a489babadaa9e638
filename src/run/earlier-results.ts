// What becomes of the results in a folder when a run starts there. Only rank 0 does this.
import type { Case } from '../case/schema.js';
import { clearResults, type Destination } from '../results/claim.js';
import { FILES, isState } from '../results/files.js';
import type { ResultFolder } from '../results/folder.js';
import { SettingError } from '../support/errors.js';
import type { Bookmark } from './checkpointer.js';
import { findKeptHistories, HistoryWriter, type Headers } from './history-writer.js';
import type { Predecessor } from './predecessor.js';

export interface Start {
  readonly settings: Case;
  readonly destination: Destination;
  readonly predecessor?: Predecessor;
  readonly isTraced: boolean;
}

/**
 * Makes way for a run, from the beginning or from a bookmark, and opens its histories. Whatever it
 * refuses, it refuses before it touches a file.
 */
export function openHistories(
  folder: ResultFolder,
  { settings, destination, predecessor, isTraced }: Start,
  headers: Headers,
  bookmark: Bookmark | undefined,
  notice: (message: string) => void,
): HistoryWriter {
  const histories = [...headers.keys()].map((history) => FILES[history]);
  const names = [FILES.summary, FILES.index, FILES.context, ...histories];
  if (settings.checkpoint) names.push(FILES.checkpoint);
  if (settings.output.format === 'vtkhdf') names.push(FILES.series);
  if (isTraced) names.push(FILES.trace);
  folder.refuseIfTaken(names);
  if (!bookmark) {
    const aside = clearResults(folder, destination);
    if (aside) notice(`The earlier results are now in ${aside}.`);
    return new HistoryWriter(folder, headers);
  }

  if (
    bookmark.states.length > 0 &&
    (settings.output.format === 'vtkhdf') !== folder.holds(FILES.series)
  )
    throw new SettingError(
      ['output', 'format'],
      `The states so far are in another format, or ${FILES.series} is gone. Change this key back, or start again.`,
    );
  const kept = findKeptHistories(folder, headers, bookmark);
  if (kept.has('probes')) refuseMovedProbes(settings, predecessor, folder.pathOf(FILES.probes));
  const restarted = [...headers.keys()].filter((history) => !kept.has(history));
  for (const history of restarted) notice(`${FILES[history]} starts at the checkpoint.`);

  // The same case writes its later states again as they were, so they can wait in their place.
  const saved = new Set(bookmark.states.map(({ file }) => file));
  const later = folder.names.filter((name) => isState(name) && !saved.has(name));
  const leaving = [
    ...(predecessor?.isSameCase ? [] : later),
    ...restarted.map((history) => FILES[history]).filter((name) => folder.holds(name)),
  ];
  if (leaving.length > 0) {
    const aside = folder.setAside(leaving, [FILES.index, FILES.context, ...histories]);
    notice(`What the earlier run wrote after its checkpoint is now in ${aside}.`);
  }
  folder.remove([FILES.summary, FILES.report, ...(predecessor?.isSameCase ? [] : [FILES.context])]);
  return new HistoryWriter(folder, headers, kept);
}

function refuseMovedProbes(
  { probes }: Case,
  predecessor: Predecessor | undefined,
  path: string,
): void {
  const pointOf = ([x, y = 0, z = 0]: readonly number[]): string => [x, y, z].join();
  for (const [name, place] of Object.entries(predecessor?.probes ?? {})) {
    if (!Object.hasOwn(probes, name) || pointOf(place) === pointOf(probes[name])) continue;
    throw new SettingError(
      ['probes', name],
      `This probe was at [${place.join(', ')}] for the rows in ${path}. Put it back, or move that ` +
        'file away to start a new one.',
    );
  }
}
