// What the main thread does while the ranks solve, and when they have ended.
import { existsSync } from 'node:fs';
import type { LoadedCase } from '../case/load.js';
import { resolvedSettings } from '../case/properties.js';
import { unpackFailure } from '../parallel/failure.js';
import type { Launch } from '../parallel/mpi/world.js';
import type { Team } from '../parallel/team.js';
import type { Destination } from '../results/claim.js';
import { FILES } from '../results/files.js';
import { ResultFolder } from '../results/folder.js';
import { Interruption } from '../support/errors.js';
import { writeJsonAtomically } from '../support/files.js';
import { collectGarbage } from '../support/garbage.js';
import { haloflowBuild } from '../support/manifest.js';
import { sharedArray } from '../support/shared-array.js';
import { Flag } from './checkpointer.js';
import { contextOf, writeContext, type Context } from './context.js';
import { findPredecessor } from './predecessor.js';
import { threadsOfAProcess, type PreparedMesh } from './prepare.js';
import type { Job, Outcome, News, Command } from './solve-program.js';
import { toStored } from './summary.js';
import { saveTrace } from './tracing.js';
import type { FlowSummary, Layout, RunOptions, RunSummary } from './types.js';

export type Solvers = Team<Job, Outcome, News>;

/** How a program keeps in touch with ranks that wait for its commands. */
export interface Channel {
  /** Called once, with the means to send commands and to make a summary of the ranks' outcomes. */
  connect(
    tell: (command: Command) => void,
    summaryOf: (outcomes: readonly Outcome[]) => RunSummary,
  ): void;
  onReply(value: unknown): void;
}

export interface Circumstances {
  readonly loaded: LoadedCase;
  readonly destination?: Destination;
  readonly channel?: Channel;
  /** The notices about the case, its mesh and its threads. Those about the folder are left out. */
  readonly warnings: string[];
  readonly fingerprint: number;
  readonly startedAt: number;
  readonly launch?: Launch;
  /** Whether this process holds the folder's lock. */
  readonly leads: boolean;
}

export async function supervise(
  team: Solvers,
  { layout, order }: PreparedMesh,
  { loaded, destination, fingerprint, startedAt, launch, leads, channel, warnings }: Circumstances,
  { signal, onProgress, trace: isTraced = false }: RunOptions,
): Promise<RunSummary> {
  const { settings } = loaded;
  const preparedAt = performance.now();
  const notice = (message: string): void => onProgress?.({ type: 'notice', message });
  // Rank 0 adds files too, so the list of them is read anew each time.
  const folder = (): ResultFolder => new ResultFolder(destination as Destination);
  signal?.throwIfAborted();

  const resumes = destination?.earlier === 'resume' && existsSync(destination.path);
  const predecessor = resumes ? findPredecessor(folder(), fingerprint) : undefined;
  if (predecessor?.summary && !channel) {
    notice(`The run in ${destination?.path} is finished. Nothing has changed.`);
    return predecessor.summary;
  }

  let hasStarted = false;
  let isDivided = false;
  let context: Context | undefined;
  let serialSeconds = 0;
  const onEvent = (event: News): void => {
    if (event.type === 'reply') return channel?.onReply(event.value);
    if (event.type === 'notice' && !isDivided) warnings.push(event.message);
    if (event.type === 'divided') {
      isDivided = true;
      ({ layout, serialSeconds } = event);
      if (leads) context = contextOf(loaded, event.context, fingerprint);
      return;
    }
    hasStarted ||= event.type === 'started';
    if (event.type === 'started' && context) writeContext(folder(), context);
    onProgress?.(event);
  };
  const flags = sharedArray(Int32Array, Object.keys(Flag).length);
  const termination = new AbortController();
  // Once the ranks are set up, they finish their step and save it. Until then they end at once.
  const stop = (): void => {
    if (Atomics.load(flags, Flag.mayStop) && !channel) Atomics.store(flags, Flag.stop, 1);
    else termination.abort(signal?.reason);
  };
  signal?.addEventListener('abort', stop);

  const job: Job = {
    settings,
    layout,
    destination,
    predecessor,
    flags,
    isTraced,
    order,
    fingerprint,
    isOpen: channel !== undefined,
  };
  const summaryOf = (outcomes: readonly Outcome[]): RunSummary => {
    const serial =
      Math.max(0, team.startedAt - performance.timeOrigin - startedAt) / 1000 + serialSeconds;
    const total = (performance.now() - startedAt) / 1000;
    const stored = summarise(layout, outcomes, settings.physics, { total, serial });
    return {
      ...stored,
      warnings: [...warnings],
      haloflow: haloflowBuild,
      settings: resolvedSettings(settings),
    };
  };
  channel?.connect((command) => team.tell(command), summaryOf);
  let summary: RunSummary | undefined;
  try {
    const running = team.run(job, { onEvent, signal: termination.signal });
    delete order.slice;
    setImmediate(collectGarbage);
    const outcomes = await running;
    launch?.endInStep();
    if (isTraced && leads) {
      const timelines = outcomes.flatMap(({ timeline }) => timeline ?? []);
      const preparation = { start: startedAt, end: preparedAt };
      const message = saveTrace(folder().add(FILES.trace), preparation, timelines);
      if (message) notice(message);
    }
    summary = summaryOf(outcomes);
    const { failure, isStopped } = outcomes[0].ending;
    if (failure) throw unpackFailure(failure);
    if (isStopped) {
      const when = settings.time ? ` at t = ${summary.time} s` : '';
      if (settings.checkpoint) notice(`Saved a checkpoint${when}. Go on with --resume.`);
      throw signal?.reason ?? new Interruption('Another process was interrupted.');
    }
    if (leads) writeJsonAtomically(folder().add(FILES.summary), summary);
    return summary;
  } catch (error) {
    const isInterrupted =
      error instanceof Interruption || (!!signal?.aborted && error === signal.reason);
    if (hasStarted)
      recordFailure(folder, summary ?? layout, isInterrupted ? 'interrupted' : 'failed', error);
    throw error;
  } finally {
    signal?.removeEventListener('abort', stop);
  }
}

function summarise(
  layout: Layout,
  outcomes: readonly Outcome[],
  physics: string,
  { total, serial }: Pick<RunSummary['seconds'], 'total' | 'serial'>,
): RunSummary {
  const { seconds, ...findings } = outcomes[0].ending.findings;
  const oneOfEachProcess = outcomes.filter((_, rank) => rank % threadsOfAProcess(layout) === 0);
  const summary: FlowSummary = {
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
  return toStored(summary, physics);
}

/** `known` has the totals if the ranks ended together, and otherwise only the layout. */
function recordFailure(
  folder: () => ResultFolder,
  known: Layout,
  status: 'interrupted' | 'failed',
  error: unknown,
): void {
  const message = error instanceof Error ? error.message : String(error);
  try {
    writeJsonAtomically(folder().add(FILES.summary), { version: 1, ...known, status, message });
  } catch {
    // The disk may be the very cause, and the first error is the one to report.
  }
}
