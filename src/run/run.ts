import { join } from 'node:path';
import type { LoadedCase } from '../case/load.js';
import type { CaseInput } from '../case/schema.js';
import { runTeam } from '../parallel/team.js';
import { writeFileAtomically } from '../support/files.js';
import { collectGarbage } from '../support/garbage.js';
import { prepareMesh, withCase } from './prepare.js';
import { claimFolder, FILES, type ResultFolder } from './result-folder.js';
import type { Outcome } from './simulation.js';
import type { Job } from './solve-program.js';
import type { ProgressEvent, RunOptions, Summary } from './types.js';

/** Runs a case, given as a file's path or as an object, and writes its results. */
export function run(source: string | CaseInput, options: RunOptions = {}): Promise<Summary> {
  const startedAt = performance.now();
  return withCase(source, options, async (loaded) => {
    const { out, overwrite } = options;
    const folder: ResultFolder = {
      path: out ?? join('results', loaded.name),
      earlier: overwrite ? 'replace' : out === undefined ? 'set aside' : 'refuse',
    };
    const tidyUp = claimFolder(folder);
    try {
      return await supervise(loaded, folder, options, startedAt);
    } finally {
      tidyUp();
    }
  });
}

async function supervise(
  { settings }: LoadedCase,
  folder: ResultFolder,
  options: RunOptions,
  startedAt: number,
): Promise<Summary> {
  const { signal, onProgress } = options;
  const { layout, notices, take } = await prepareMesh(settings, options);
  for (const message of notices) onProgress?.({ type: 'notice', message });

  let hasStarted = false;
  const onEvent = (event: ProgressEvent): void => {
    hasStarted ||= event.type === 'started';
    onProgress?.(event);
  };
  const job: Job = { settings, layout, folder, decomposition: take() };
  const program = new URL('solve-program.js', import.meta.url);
  const team = runTeam<Job, Outcome, ProgressEvent>(program, job, {
    size: layout.threads,
    onEvent,
    signal,
  });
  delete job.decomposition;
  setImmediate(collectGarbage);

  try {
    const [{ seconds, ...outcome }] = await team;
    const total = (performance.now() - startedAt) / 1000;
    const summary: Summary = {
      version: 1,
      status: 'completed',
      ...layout,
      ...outcome,
      seconds: { total, setup: total - seconds.solve - seconds.write, ...seconds },
      peakMemoryBytes: 1024 * process.resourceUsage().maxRSS,
    };
    writeSummary(folder, summary);
    return summary;
  } catch (error) {
    if (hasStarted) recordFailure(folder, layout, error, signal);
    throw error;
  }
}

function writeSummary(folder: ResultFolder, summary: object): void {
  writeFileAtomically(join(folder.path, FILES.summary), `${JSON.stringify(summary, null, 2)}\n`);
}

function recordFailure(
  folder: ResultFolder,
  layout: Job['layout'],
  error: unknown,
  signal?: AbortSignal,
): void {
  const status = signal?.aborted ? 'interrupted' : 'failed';
  const message = error instanceof Error ? error.message : String(error);
  try {
    writeSummary(folder, { version: 1, status, ...layout, message });
  } catch {
    // The disk may be the very cause, and the first error is the one to report.
  }
}
