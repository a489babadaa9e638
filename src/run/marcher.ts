import type { Case } from '../case/schema.js';
import type { Communicator } from '../parallel/communicator.js';
import type { Stepper } from '../physics/model.js';
import { Doing, during } from '../support/accounts.js';
import type { Archive, Workings } from '../support/archive.js';
import { SettingError } from '../support/errors.js';
import type { Checkpoints } from './checkpoints.js';
import type { HistoryBytes } from './history-writer.js';
import type { Recorder } from './recorder.js';
import type { WrittenState } from './state-writer.js';
import type { Timing } from './stopwatch.js';

/** By default checkpoints come this often, or less where they would take over 5% of the run. */
const CHECKPOINT_SECONDS = 30;
const CHECKPOINT_SHARE = 0.05;

const Next = { step: 0, checkpoint: 1, stop: 2 };

/** The places in the flags that a process's supervisor and ranks share. */
export const Flag = { mayStop: 0, stop: 1 };

/** How much had been written, so that a resumed run can cut off what came later. */
export type Bookmark = { readonly states: readonly WrittenState[]; readonly bytes?: HistoryBytes };

export interface MarchParts {
  readonly comm: Communicator;
  readonly settings: Case;
  readonly stepper: Stepper;
  readonly recorder: Recorder;
  readonly checkpoints: Checkpoints;
  readonly timing: Timing;
  readonly flags: Int32Array;
}

/** Takes a transient run to its end, or to a stop that it can resume from. Collective. */
export class Marcher {
  linearIterations = 0;
  /** Set on resuming. */
  bookmark?: Bookmark;
  private checkpointDue = 0;

  constructor(private readonly parts: MarchParts) {
    if (parts.settings.checkpoint) Atomics.store(parts.flags, Flag.mayStop, 1);
  }

  /** Returns whether there was a checkpoint. */
  resume(notice: (message: string) => void): boolean {
    const { checkpoints, stepper, settings } = this.parts;
    if (!checkpoints.restore((archive, workings) => this.persist(archive, workings), notice))
      return false;
    const reached = stepper.now.end;
    if (reached <= (settings.time?.end ?? 0)) return true;
    throw new SettingError(
      ['time', 'end'],
      `The checkpoint is already at t = ${reached} s. End later.`,
    );
  }

  /** Returns whether the end was reached. */
  run(end: number): boolean {
    const { comm, stepper, recorder, settings, timing } = this.parts;
    if (!this.bookmark) {
      during(Doing.output, () => recorder.addHistories(0));
      if (settings.output.every !== undefined) timing.write.time(() => recorder.addState(0, false));
    }
    this.planCheckpoint(0);
    while (stepper.now.end < end) {
      const step = timing.solve.time(() => this.takeStep(end));
      if (step.isOutput) timing.write.time(() => recorder.addState(step.end, step.end === end));
      const next = during(Doing.output, () => comm.max(this.decide()));
      if (step.end === end) this.checkpoint(false);
      else if (next !== Next.step) this.checkpoint(true);
      if (next === Next.stop && step.end < end) return false;
    }
    // A run may be told to end just where it had stopped, between two outputs.
    this.writeLastState();
    return true;
  }

  /** Writes the state that a failed step has left, so that it can be seen, and resumed from. */
  saveLastGood(): void {
    this.checkpoint(false);
    this.writeLastState();
  }

  private writeLastState(): void {
    const { stepper, recorder, timing } = this.parts;
    const { end } = stepper.now;
    if (recorder.states.written.at(-1)?.time !== end)
      timing.write.time(() => recorder.addState(end, true));
  }

  private takeStep(end: number): { end: number; isOutput: boolean } {
    const { stepper, recorder } = this.parts;
    const step = stepper.advance();
    const linearIterations = (this.linearIterations += step.iterations);
    const progress = { fraction: step.end / end, steps: step.number, time: step.end };
    during(Doing.output, () => {
      recorder.addHistories(step.end);
      recorder.addProgress(step, { ...progress, linearIterations });
    });
    return step;
  }

  private decide(): number {
    const { flags, comm } = this.parts;
    if (Atomics.load(flags, Flag.stop)) return Next.stop;
    return comm.rank === 0 && performance.now() >= this.checkpointDue ? Next.checkpoint : Next.step;
  }

  private checkpoint(withWorkings: boolean): void {
    const { checkpoints, recorder, settings, timing } = this.parts;
    if (settings.checkpoint === false) return;
    const before = timing.write.seconds;
    timing.write.time(() => {
      this.bookmark = { states: recorder.states.written, bytes: recorder.writer?.flush() };
      checkpoints.save((archive, workings) => this.persist(archive, workings), withWorkings);
    });
    this.planCheckpoint(timing.write.seconds - before);
  }

  private planCheckpoint(lastCost: number): void {
    const { checkpoint } = this.parts.settings;
    const usual = Math.max(CHECKPOINT_SECONDS, lastCost / CHECKPOINT_SHARE);
    const seconds = checkpoint === false ? Infinity : (checkpoint.interval ?? usual);
    this.checkpointDue = performance.now() + 1000 * seconds;
  }

  private persist(archive: Archive, workings?: Workings): void {
    this.linearIterations = archive.value('linearIterations', this.linearIterations);
    this.bookmark = archive.value('written', this.bookmark);
    this.parts.stepper.persist(archive, workings);
  }
}
