import type { Stepper } from '../physics/model.js';
import { Doing, during } from '../support/accounts.js';
import { SettingError } from '../support/errors.js';
import { Checkpointer, type Bookmark, type RunParts } from './checkpointer.js';
import type { Driver, Work } from './driver.js';

/** Times that differ by less than this share are one. */
const SAME_TIME = 1e-10;

/** The time loop. */
export class TransientDriver implements Driver {
  private readonly checkpointer: Checkpointer;
  private hasStarted = false;

  /** `end` is the last time [s]. */
  constructor(
    private readonly parts: RunParts,
    private readonly stepper: Stepper,
    private readonly end: number,
  ) {
    this.checkpointer = new Checkpointer(parts, stepper);
  }

  get work(): Work {
    const { number: steps, end: time } = this.stepper.now;
    return { steps, time, linearIterations: this.checkpointer.linearIterations };
  }

  resume(notice: (message: string) => void): Bookmark | undefined {
    if (!this.checkpointer.restore(notice)) return undefined;
    const { steps, time } = this.work;
    if (time > this.end)
      throw new SettingError(
        ['time', 'end'],
        `The checkpoint is already at t = ${time} s. End later.`,
      );
    notice(`Resuming at t = ${time} s, after step ${steps}.`);
    return this.checkpointer.bookmark;
  }

  run(until = Infinity): boolean {
    const { stepper, checkpointer, end } = this;
    const { recorder, settings, timing } = this.parts;
    const { events } = recorder.setUp;
    if (!checkpointer.bookmark && !this.hasStarted) {
      during(Doing.output, () => recorder.addHistories(0));
      if (settings.output.every !== undefined) timing.write.time(() => recorder.addState(0, false));
    }
    if (!this.hasStarted) events?.observe(stepper.now.end);
    this.hasStarted = true;
    const isDone = (): boolean => stepper.now.end >= end || Boolean(events?.hasStopped);
    while (!isDone()) {
      if (stepper.now.end >= (1 - SAME_TIME) * until) return false;
      const step = timing.solve.time(() => this.takeStep(until));
      const isLast = isDone();
      if (step.isOutput || isLast) timing.write.time(() => recorder.addState(step.end, isLast));
      const request = checkpointer.request();
      if (isLast) checkpointer.save(false);
      else if (request !== 'go on') checkpointer.save(true);
      if (request === 'stop') break;
    }
    // A stop is kept in the checkpoint, and a run may be told to end just where it had stopped.
    if (isDone() || !settings.checkpoint) this.writeLastState();
    return isDone();
  }

  saveLastGood(): void {
    this.checkpointer.save(false);
    this.writeLastState();
  }

  private writeLastState(): void {
    const { recorder, timing } = this.parts;
    const { time } = this.work;
    if (recorder.written.at(-1)?.time !== time)
      timing.write.time(() => recorder.addState(time, true));
  }

  private takeStep(latest: number): { end: number; isOutput: boolean } {
    const { recorder } = this.parts;
    const step = this.stepper.advance(latest);
    this.checkpointer.linearIterations += step.iterations;
    during(Doing.output, () => {
      recorder.addHistories(step.end);
      recorder.setUp.events?.observe(step.end);
      recorder.addProgress(step, { ...this.work, fraction: step.end / this.end });
    });
    return step;
  }
}
