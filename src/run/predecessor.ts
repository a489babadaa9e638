// What the last run in a folder has left for one that resumes.
import { readFileSync } from 'node:fs';
import { CheckpointReader } from '../formats/checkpoint.js';
import { soloCommunicator } from '../parallel/solo.js';
import { FILES } from '../results/files.js';
import type { ResultFolder } from '../results/folder.js';
import type { Context } from './context.js';
import type { RunSummary } from './types.js';

export interface Predecessor {
  readonly isSameCase: boolean;
  readonly probes?: Context['probes'];
  /** Set if it was the same case and it finished, which leaves nothing to do. */
  readonly summary?: RunSummary;
}

export function findPredecessor(folder: ResultFolder, fingerprint: number): Predecessor {
  const context = readStored<Context>(folder, FILES.context);
  const isSameCase = context?.fingerprint === fingerprint;
  const summary = isSameCase ? readStored<RunSummary>(folder, FILES.summary) : undefined;
  const isFinished = summary?.status === 'completed';
  if (isFinished && folder.holds(FILES.checkpoint))
    new CheckpointReader(folder.pathOf(FILES.checkpoint)).verify(soloCommunicator());
  return { isSameCase, probes: context?.probes, summary: isFinished ? summary : undefined };
}

/** A damaged file vouches for nothing, and the run will write it again. */
function readStored<Stored>(folder: ResultFolder, name: string): Stored | undefined {
  try {
    return folder.holds(name) ? JSON.parse(readFileSync(folder.pathOf(name), 'utf8')) : undefined;
  } catch {
    return undefined;
  }
}
