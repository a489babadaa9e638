import type { Case } from '../case/schema.js';
import type { PvdEntry } from '../formats/pvd.js';
import type { Communicator } from '../parallel/communicator.js';
import { Doing, during } from '../support/accounts.js';
import type { Archive, SolverState } from '../support/archive.js';
import type { Checkpoints } from './checkpoints.js';
import type { HistoryMarks } from './history-writer.js';
import type { Recorder } from './recorder.js';
import type { Timing } from './stopwatch.js';

/** By default checkpoints come this often, or less where they would take over 5% of the run. */
const CHECKPOINT_SECONDS = 30;
const CHECKPOINT_SHARE = 0.05;

/** The later one wins where ranks disagree. */
const REQUESTS = ['go on', 'save', 'stop'] as const;

/** The places in the flags that a process's supervisor and ranks share. */
export const Flag = { mayStop: 0, stop: 1 };

/** How much had been written, so that a resumed run can cut off what came later. */
export type Bookmark = HistoryMarks & { readonly states: readonly PvdEntry[] };

export interface RunParts {
  readonly comm: Communicator;
  readonly settings: Case;
  readonly recorder: Recorder;
  readonly checkpoints: Checkpoints;
  readonly timing: Timing;
  readonly flags: Int32Array;
}

/** Decides when a run saves its state or stops, and saves it. Collective. */
export class Checkpointer {
  linearIterations = 0;
  /** Set on resuming, and at each checkpoint. */
  bookmark?: Bookmark;
  private due = 0;

  constructor(
    private readonly parts: RunParts,
    private readonly solver: { persist(archive: Archive, solverState?: SolverState): void },
  ) {
    Atomics.store(parts.flags, Flag.mayStop, 1);
    this.plan(0);
  }

  /** Returns whether there was a checkpoint to go on from. */
  restore(notice: (message: string) => void): boolean {
    return this.parts.checkpoints.restore(this.persist, notice);
  }

  /** Whether the user has asked for a stop, or a checkpoint is due. */
  request(): (typeof REQUESTS)[number] {
    const { flags, comm } = this.parts;
    const isDue = comm.rank === 0 && performance.now() >= this.due;
    const own = Atomics.load(flags, Flag.stop) ? 'stop' : isDue ? 'save' : 'go on';
    return REQUESTS[during(Doing.output, () => comm.max(REQUESTS.indexOf(own)))];
  }

  /** With its solverState, the solver's memory, a run resumes to the bit. */
  save(withSolverState: boolean): void {
    const { checkpoints, recorder, settings, timing } = this.parts;
    if (settings.checkpoint === false) return;
    const before = timing.write.seconds;
    timing.write.time(() => {
      this.bookmark = { states: [...recorder.written], ...recorder.writer?.mark() };
      checkpoints.save(this.persist, withSolverState);
    });
    this.plan(timing.write.seconds - before);
  }

  private plan(lastCost: number): void {
    const { checkpoint } = this.parts.settings;
    const usual = Math.max(CHECKPOINT_SECONDS, lastCost / CHECKPOINT_SHARE);
    const seconds = checkpoint === false ? Infinity : (checkpoint.interval ?? usual);
    this.due = performance.now() + 1000 * seconds;
  }

  private readonly persist = (archive: Archive, solverState?: SolverState): void => {
    this.linearIterations = archive.value('linearIterations', this.linearIterations);
    this.bookmark = archive.value('written', this.bookmark);
    this.parts.recorder.setUp.events?.persist(archive);
    this.solver.persist(archive, solverState);
  };
}
