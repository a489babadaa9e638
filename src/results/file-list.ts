// The list of the files that Haloflow has written in a folder: a heading, then a name on each line.
import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { isCheckpoint } from '../formats/checkpoint.js';
import { InputError } from '../support/errors.js';
import { partialOf, readingFrom, writeFileAtomically, writingTo } from '../support/files.js';
import { FILES, HIDDEN_FILES, isState, STUDY_FILES } from './files.js';

const HEADING = 'Haloflow wrote these files. Format 1.';

const STUDY_NAMES =
  /^((scaling|convergence)\.(json|csv)|(projection|errors)\.csv|(speed-up|efficiency|time|bandwidth|projection|error|quantity-\d+)\.svg|report\.html)$/;

const asLines = (lines: readonly string[]): string => lines.map((line) => `${line}\n`).join('');

/** The files that are there now, and that Haloflow wrote. */
export function readFileList(folder: string): string[] {
  const present = readingFrom(folder, () => readdirSync(folder));
  const listed = new Set(listedNames(folder, present));
  // A checkpoint may have been copied here, to go on from.
  return present.filter(
    (name) => listed.has(name) || (name === FILES.checkpoint && isCheckpoint(join(folder, name))),
  );
}

/** Those that Haloflow wrote, and that are no longer there. */
export function lostFiles(folder: string): string[] {
  const present = readingFrom(folder, () => readdirSync(folder));
  const there = new Set(present);
  return present.includes(HIDDEN_FILES.list)
    ? listedNames(folder, present).filter((name) => name && !there.has(name))
    : [];
}

/** Removes what was being written when a run ended. Only the holder of the lock may call this. */
export function removeDrafts(folder: string): void {
  const present = readingFrom(folder, () => readdirSync(folder));
  const names = [HIDDEN_FILES.list, ...listedNames(folder, present)];
  const drafts = new Set([HIDDEN_FILES.template, ...names.map(partialOf)]);
  for (const name of present)
    if (drafts.has(name)) writingTo(folder, () => rmSync(join(folder, name)));
}

export function writeFileList(folder: string, names: Iterable<string>): void {
  writeFileAtomically(join(folder, HIDDEN_FILES.list), asLines([HEADING, ...names]));
}

/** `names` are those that a new list starts with. */
export function extendFileList(folder: string, names: Iterable<string>, name: string): void {
  const path = join(folder, HIDDEN_FILES.list);
  if (existsSync(path)) writingTo(path, () => appendFileSync(path, asLines([name])));
  else writeFileList(folder, [...names, name]);
}

function listedNames(folder: string, present: readonly string[]): string[] {
  if (!present.includes(HIDDEN_FILES.list)) return recogniseNames(folder, present);
  const path = join(folder, HIDDEN_FILES.list);
  const [heading, ...names] = readingFrom(path, () => readFileSync(path, 'utf8')).split(/\r?\n/);
  if (heading === HEADING) return names;
  throw new InputError(
    `${path} is damaged, or from a later Haloflow. Upgrade Haloflow, or remove that file.`,
  );
}

/** A folder without a list is from release 0.1, or was copied without its hidden files. */
function recogniseNames(folder: string, present: readonly string[]): string[] {
  const holds = (name: string, key: string): boolean => {
    try {
      const stored: Record<string, unknown> = JSON.parse(readFileSync(join(folder, name), 'utf8'));
      return 'version' in stored && key in stored;
    } catch {
      return false;
    }
  };
  const isRun = holds(FILES.context, 'isAxisymmetric') || holds(FILES.summary, 'partitioner');
  const isStudy =
    holds(STUDY_FILES.scaling, 'machine') || holds(STUDY_FILES.convergence, 'machine');
  return [
    ...(isRun ? [...Object.values(FILES), ...present.filter(isState)] : []),
    ...(isStudy ? present.filter((name) => STUDY_NAMES.test(name)) : []),
  ];
}
