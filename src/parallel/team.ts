import { Worker } from 'node:worker_threads';
import { HaloflowError } from '../support/errors.js';
import type { Communicator } from './communicator.js';
import { unpackFailure, type Failure } from './failure.js';
import { usableCores } from './machine.js';
import { arrangeMeeting, type Meeting } from './thread-communicator.js';

const ENTRY = new URL('worker.js', import.meta.url);
/** Ranks keep their data in typed arrays, so a large nursery would only cost memory. */
const resourceLimits = { maxYoungGenerationSizeMb: 3 };

/** The default export of a module that every rank runs. `report` posts to the supervisor. */
export type RankProgram<Input, Result, Event = never> = (
  comm: Communicator,
  input: Input,
  report: (event: Event) => void,
) => Result;

export interface Assignment {
  readonly program: string;
  readonly meeting: Meeting;
  readonly rank: number;
}

export type RankMessage<Result, Event> =
  { event: Event } | { result: Result } | { failure: Failure };

export interface TeamOptions<Event> {
  readonly size: number;
  readonly onEvent?: (event: Event) => void;
  readonly signal?: AbortSignal;
}

/**
 * Runs `program` on `size` workers and gives each rank's result. This thread never blocks. The
 * first failure ends all workers, wherever they wait, and is the reason for the rejection.
 */
export function runTeam<Input, Result, Event = never>(
  program: URL,
  input: Input,
  { size, onEvent, signal }: TeamOptions<Event>,
): Promise<Result[]> {
  signal?.throwIfAborted();
  const meeting = arrangeMeeting(size, usableCores());
  const workers: Worker[] = [];
  try {
    for (let rank = 0; rank < size; rank++) {
      const workerData: Assignment = { program: program.href, meeting, rank };
      // The host's own flags, such as --input-type, may be illegal in a worker.
      workers.push(new Worker(ENTRY, { workerData, execArgv: [], resourceLimits }));
      // Posted, since workerData lives as long as the worker and a large input should not.
      workers[rank].postMessage(input);
    }
  } catch (error) {
    for (const worker of workers) void worker.terminate();
    throw error;
  }
  return supervise(workers, onEvent, signal);
}

async function supervise<Result, Event>(
  workers: readonly Worker[],
  onEvent?: (event: Event) => void,
  signal?: AbortSignal,
): Promise<Result[]> {
  let onAbort = (): void => {};
  const aborted = new Promise<never>((_, reject) => (onAbort = () => reject(signal?.reason)));
  signal?.addEventListener('abort', onAbort);
  try {
    const results = workers.map((worker, rank) => resultOf<Result, Event>(worker, rank, onEvent));
    return await Promise.race([Promise.all(results), aborted]);
  } finally {
    signal?.removeEventListener('abort', onAbort);
    for (const worker of workers) worker.removeAllListeners('message');
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}

function resultOf<Result, Event>(
  worker: Worker,
  rank: number,
  onEvent?: (event: Event) => void,
): Promise<Result> {
  return new Promise((resolve, reject) => {
    const crashed = (cause: string): void =>
      reject(new HaloflowError(`Worker ${rank} crashed: ${cause}`));
    worker.on('error', (error) => crashed(error.message));
    worker.on('exit', (code) => crashed(`it exited early, with code ${code}.`));
    worker.on('message', (message: RankMessage<Result, Event>) => {
      if ('result' in message) return resolve(message.result);
      if ('failure' in message) return reject(unpackFailure(message.failure, rank));
      try {
        onEvent?.(message.event);
      } catch (error) {
        reject(error);
      }
    });
  });
}
