import { cpus } from 'node:os';
import { Worker } from 'node:worker_threads';
import { kernelModules } from '../kernels/modules.js';
import { bundleOf, isOurs } from '../support/bundle.js';
import { HaloflowError } from '../support/errors.js';
import { sharedArray } from '../support/shared-array.js';
import type { Communicator } from './communicator.js';
import { endTuning, tuneForTeam, tuneForWork } from './engine-flags.js';
import { unpackFailure } from './failure.js';
import { usableCores } from './machine.js';
import type { Launch } from './mpi/world.js';
import { obstacleToPinning, pinThreads } from './pinning.js';
import type { Assignment, Order, RankMessage } from './protocol.js';
import { arrangeMeeting } from './thread-communicator.js';

/** Ranks keep their data in typed arrays, so a large nursery mostly costs memory [MB]. */
const NURSERY = { usual: 3, scripted: 24 };

/** The default export of a module that every rank runs. `report` posts to the supervisor, and `receive` waits for what that tells. */
export type RankProgram<Input, Result, Event = never> = (
  comm: Communicator,
  input: Input,
  report: (event: Event) => void,
  receive: () => Promise<unknown>,
) => Result | Promise<Result>;

export interface TeamOptions {
  readonly size: number;
  /** Joins the team to those of the other processes, which must be of one size. */
  readonly launch?: Launch;
  /** Keep each rank on one core. Where that cannot be done, `onNotice` hears why. */
  readonly pin?: boolean;
  /** Whether much of the work is outside the kernels. Such ranks start slower and pause less. */
  readonly isScripted?: boolean;
  readonly onNotice?: (message: string) => void;
}

export interface Supervision<Event> {
  readonly onEvent?: (event: Event) => void;
  readonly signal?: AbortSignal;
}

/** Runs `program` on a new team. */
export async function runTeam<Input, Result, Event = never>(
  program: URL,
  input: Input,
  options: TeamOptions & Supervision<Event>,
): Promise<Result[]> {
  options.signal?.throwIfAborted();
  return new Team<Input, Result, Event>(program, options).run(input, options);
}

/**
 * Workers that load a program now, and are later either run once or dismissed. This thread never
 * blocks. The first failure ends all workers, wherever they wait, and is why `run` rejects.
 */
export class Team<Input, Result, Event = never> {
  /** After `run`: when every core that the team can use had a rank at work [ms since 1970]. */
  startedAt = 0;
  private readonly cores = usableCores();
  private readonly entry: URL;
  private readonly assignment: Omit<Assignment, 'rank'>;
  private readonly workers: Worker[] = [];
  private readonly results: Promise<Result>[] = [];
  private readonly farResults: Result[] = [];
  private readonly threadIds = new Map<number, number>();
  private onEvent?: (event: Event) => void;
  private fail: (cause: unknown) => void = () => {};
  private readonly failure = new Promise<never>((_, reject) => (this.fail = reject));

  constructor(
    program: URL,
    private readonly options: TeamOptions,
  ) {
    const { size, pin, launch } = options;
    const { cores } = this;
    const obstacle = pin ? obstacleToPinning(size) : undefined;
    if (obstacle) this.explainUnpinned(obstacle);
    const pinningDone = pin && !obstacle ? sharedArray(Int32Array, 1) : undefined;
    const ownCores = launch ? Math.min(cores, cpus().length / launch.sharers) : cores;
    this.entry = isOurs(program) ? bundleOf(program) : new URL('worker.js', import.meta.url);
    this.assignment = {
      program: program.href,
      meeting: arrangeMeeting(size, ownCores),
      pinningDone,
    };
    this.failure.catch(() => {}); // It keeps until `run`.
    kernelModules(); // Workers inherit them.
    tuneForTeam(this, Boolean(options.isScripted) && size >= ownCores);
    // Any more would only take time from the work that the team is waiting for.
    this.growTo(Math.min(size, cores));
  }

  /** Gives each rank's result. In a world, only the first process gets those of the others. */
  async run(input: Input, { onEvent, signal }: Supervision<Event> = {}): Promise<Result[]> {
    const onAbort = (): void => this.fail(signal?.reason);
    if (signal?.aborted) onAbort();
    signal?.addEventListener('abort', onAbort);
    this.onEvent = onEvent;
    try {
      tuneForWork();
      this.give({ input, world: this.options.launch?.join() });
      input = undefined as Input; // A large one should not live as long as the run.
      const own = await Promise.race([this.failure, Promise.all(this.results)]);
      return [...own, ...this.farResults];
    } finally {
      signal?.removeEventListener('abort', onAbort);
      await this.dismiss();
    }
  }

  /** Posts to every rank of a team that is running. */
  tell(message: unknown): void {
    for (const worker of this.workers) worker.postMessage(message);
  }

  async dismiss(): Promise<void> {
    for (const worker of this.workers) worker.removeAllListeners('message');
    await Promise.all(this.workers.map((worker) => worker.terminate()));
    endTuning(this);
  }

  private give(order: Order): void {
    try {
      for (let rank = 0; rank < this.options.size; rank++) {
        this.growTo(rank + 1);
        // Posted, since workerData lives as long as the worker and a large input should not.
        this.workers[rank]?.postMessage(order);
      }
    } catch (error) {
      this.fail(error);
    }
  }

  private growTo(size: number): void {
    const resourceLimits = {
      maxYoungGenerationSizeMb: NURSERY[this.options.isScripted ? 'scripted' : 'usual'],
    };
    try {
      for (let rank = this.workers.length; rank < size; rank++) {
        const workerData: Assignment = { ...this.assignment, rank };
        // The host's own flags, such as --input-type, may be illegal in a worker.
        const worker = new Worker(this.entry, { workerData, execArgv: [], resourceLimits });
        this.workers.push(worker);
        this.results.push(this.resultOf(worker, rank));
      }
    } catch (error) {
      this.fail(error);
    }
  }

  private resultOf(worker: Worker, rank: number): Promise<Result> {
    let isDone = false;
    const crashed = (cause: string): void => {
      if (!isDone) this.fail(new HaloflowError(`Worker ${rank} crashed: ${cause}`));
    };
    worker.on('error', (error) => crashed(error.message));
    worker.on('exit', (code) => crashed(`it exited early, with code ${code}.`));
    return new Promise((resolve) => {
      const receive = async (message: RankMessage<Result, Event>): Promise<void> => {
        if ('threadId' in message) return this.pin(rank, message.threadId);
        if ('event' in message) return this.onEvent?.(message.event);
        if ('failure' in message) return this.fail(unpackFailure(message.failure, rank));
        isDone = true;
        if (rank < this.cores) this.startedAt = Math.max(this.startedAt, message.startedAt);
        this.farResults.push(...message.farResults);
        resolve(message.result);
      };
      worker.on('message', (message) => receive(message).catch(this.fail));
    });
  }

  private async pin(rank: number, threadId: number): Promise<void> {
    const { threadIds, workers } = this;
    if (threadIds.set(rank, threadId).size < this.options.size) return;
    const obstacle = await pinThreads(workers.map((_, other) => threadIds.get(other) as number));
    if (obstacle) this.explainUnpinned(obstacle);
    const pinningDone = this.assignment.pinningDone as Int32Array;
    Atomics.store(pinningDone, 0, 1);
    Atomics.notify(pinningDone, 0);
  }

  private explainUnpinned(obstacle: string): void {
    this.options.onNotice?.(`The threads are not pinned: ${obstacle}.`);
  }
}
