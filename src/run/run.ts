import { join } from 'node:path';
import type { LoadedCase } from '../case/load.js';
import type { AnyCaseInput, CaseInput } from '../case/schema.js';
import type { Decomposition } from '../mesh/decomposition.js';
import { usableCores } from '../parallel/machine.js';
import { inWorld, type Launch } from '../parallel/mpi/world.js';
import { Team } from '../parallel/team.js';
import { InputError, Interruption } from '../support/errors.js';
import { writeJsonAtomically } from '../support/files.js';
import { plural } from '../support/format.js';
import { collectGarbage } from '../support/garbage.js';
import { sharedArray } from '../support/shared-array.js';
import { contextOf, writeContext, type Context } from './context.js';
import { Flag } from './marcher.js';
import { withCase, threadsOfAProcess, withMesh, type PreparedMesh } from './prepare.js';
import { claimFolder, FILES, type ResultFolder } from './result-folder.js';
import type { Findings, Job, Outcome } from './solve-program.js';
import { saveTrace } from './tracing.js';
import type {
  FlowSummary,
  Layout,
  ProgressEvent,
  RunOptions,
  RunSummary,
  Summary,
} from './types.js';
import { isMostlyScript } from './workload.js';

const PROGRAM = new URL('solve-program.js', import.meta.url);

type Solvers = Team<Job, Outcome, ProgressEvent>;

/** Runs a case, given as a file's path or as an object, and writes its results. */
export function run(source: string | CaseInput, options?: RunOptions): Promise<Summary>;
export function run<Result extends RunSummary = FlowSummary>(
  source: string | AnyCaseInput,
  options?: RunOptions,
): Promise<Result>;
export function run(source: string | AnyCaseInput, options: RunOptions = {}): Promise<RunSummary> {
  const startedAt = performance.now();
  return inWorld(options.mpi, (launch) =>
    withCase(source, options, (loaded) => runCase(loaded, options, startedAt, launch)),
  );
}

async function runCase(
  loaded: LoadedCase,
  given: RunOptions,
  startedAt: number,
  launch?: Launch,
): Promise<RunSummary> {
  // The first process speaks for all, and looks after the folder.
  const leads = (): boolean => !launch?.join().process;
  const onProgress = (event: ProgressEvent): void =>
    leads() ? given.onProgress?.(event) : undefined;
  const onNotice = (message: string): void => onProgress({ type: 'notice', message });
  const folder = {
    path: given.out ?? join('results', loaded.name),
    earlier: fateOfResults(given),
  };
  if (launch && given.pin)
    throw new InputError(
      '--pin and --mpi exclude each other. Have the launcher bind the processes.',
    );
  let tidyUp: (() => void) | undefined;
  const meanwhile = (): void => {
    if (leads()) tidyUp = claimFolder(folder);
    if (launch && (given.threads ?? 1) > usableCores()) onNotice(crowding(given.threads));
  };
  const options = { ...given, processes: launch?.processes, onProgress, meanwhile };
  const isScripted = isMostlyScript(loaded.settings);
  const hire = (size: number): Solvers =>
    new Team(PROGRAM, { size, launch, pin: given.pin, isScripted, onNotice });
  try {
    return await withMesh(loaded, options, hire, (prepared, team) => {
      prepared.notices.forEach(onNotice);
      return supervise(team, loaded, prepared, folder, options, { startedAt, leads: leads() });
    });
  } finally {
    tidyUp?.();
  }
}

const crowding = (threads = 1): string =>
  `The ${threads} threads of a process share ${plural(usableCores(), 'core')}. If the machine ` +
  'has more, tell the launcher, as with "mpirun --bind-to none".';

function fateOfResults({ out, overwrite, resume }: RunOptions): ResultFolder['earlier'] {
  if (resume && overwrite)
    throw new InputError('--resume and --overwrite exclude each other. Give one of them.');
  if (resume) return 'resume';
  if (overwrite) return 'replace';
  return out === undefined ? 'set aside' : 'refuse';
}

async function supervise(
  team: Solvers,
  loaded: LoadedCase,
  { layout, dividedSeconds, take }: PreparedMesh,
  folder: ResultFolder,
  options: RunOptions,
  { startedAt, leads }: { startedAt: number; leads: boolean },
): Promise<RunSummary> {
  const { settings } = loaded;
  const { signal, onProgress } = options;
  const preparedAt = performance.now();

  let hasStarted = false;
  let context: Context | undefined;
  const onEvent = (event: ProgressEvent): void => {
    hasStarted ||= event.type === 'started';
    if (event.type === 'started' && context) writeContext(folder.path, context);
    onProgress?.(event);
  };
  const flags = sharedArray(Int32Array, Object.keys(Flag).length);
  const termination = new AbortController();
  // A run that can leave a checkpoint finishes its step first. Any other ends at once.
  const stop = (): void => {
    if (Atomics.load(flags, Flag.mayStop)) Atomics.store(flags, Flag.stop, 1);
    else termination.abort(signal?.reason);
  };
  signal?.throwIfAborted();
  signal?.addEventListener('abort', stop);

  const isTraced = options.trace ?? false;
  const job: Job = { settings, layout, folder, flags, isTraced, decomposition: take() };
  try {
    const running = team.run(job, { onEvent, signal: termination.signal });
    // While the ranks set up. Once they move in step, a pause on one core holds up all.
    if (leads) context = contextOf(loaded, job.decomposition as Decomposition);
    delete job.decomposition;
    setImmediate(collectGarbage);
    const outcomes = await running;
    if (isTraced && leads) {
      const timelines = outcomes.flatMap(({ timeline }) => timeline ?? []);
      const preparation = { start: startedAt, end: preparedAt };
      const message = saveTrace(join(folder.path, FILES.trace), preparation, timelines);
      if (message) onProgress?.({ type: 'notice', message });
    }
    const findings = outcomes[0].ending;
    if ('stoppedAt' in findings) {
      onProgress?.({
        type: 'notice',
        message: `Saved a checkpoint at t = ${findings.stoppedAt} s. Go on with --resume.`,
      });
      throw signal?.reason ?? new Interruption('Another process was interrupted.');
    }
    const serial = (team.startedAt - performance.timeOrigin - startedAt) / 1000 - dividedSeconds;
    const total = (performance.now() - startedAt) / 1000;
    const summary = summarise(layout, findings, outcomes, { total, serial });
    if (leads) writeSummary(folder, summary);
    return summary;
  } catch (error) {
    if (hasStarted) recordFailure(folder, layout, error, signal);
    throw error;
  } finally {
    signal?.removeEventListener('abort', stop);
  }
}

function summarise(
  layout: Layout,
  { seconds, ...findings }: Findings,
  outcomes: readonly Outcome[],
  { total, serial }: Pick<RunSummary['seconds'], 'total' | 'serial'>,
): RunSummary {
  const oneOfEachProcess = outcomes.filter((_, rank) => rank % threadsOfAProcess(layout) === 0);
  return {
    version: 1,
    status: 'completed',
    ...layout,
    ...findings,
    seconds: { total, setup: total - seconds.solve - seconds.write, ...seconds, serial },
    peakMemoryBytes: oneOfEachProcess.reduce(
      (sum, { peakMemoryBytes }) => sum + peakMemoryBytes,
      0,
    ),
    ranks: outcomes.map(({ account }) => account),
  };
}

function writeSummary(folder: ResultFolder, summary: object): void {
  writeJsonAtomically(join(folder.path, FILES.summary), summary);
}

function recordFailure(
  folder: ResultFolder,
  layout: Layout,
  error: unknown,
  signal?: AbortSignal,
): void {
  const status = signal?.aborted || error instanceof Interruption ? 'interrupted' : 'failed';
  const message = error instanceof Error ? error.message : String(error);
  try {
    writeSummary(folder, { version: 1, status, ...layout, message });
  } catch {
    // The disk may be the very cause, and the first error is the one to report.
  }
}
