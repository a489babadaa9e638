import type { Effort } from '../../linear/solver.js';
import type { Archive } from '../../support/archive.js';
import type { Moment, Step } from '../time/clock.js';
import type { ForcedClock } from '../time/forced-clock.js';

/** How an attempt at a step went. */
export type Attempt<Result extends Effort> = Result & {
  readonly stands: boolean;
  /** Set if it does not stand, and no other attempt is worth making. */
  readonly failure?: Error;
};

/** Takes any physics through time. It tries each step until one stands. Every method is collective. */
export abstract class TimeLoop<Result extends Effort = Effort> {
  now: Moment = { number: 0, end: 0, size: 0 };
  protected abstract readonly clock: ForcedClock;

  /** Takes the next step. Its iterations include those of attempts that were rejected. */
  advance(latest = Infinity): Step & Result {
    for (let spent = 0; ;) {
      const step = this.clock.next(this.now, latest);
      const attempt = this.attempt(step);
      spent += attempt.iterations;
      if (attempt.stands) {
        this.now = { number: step.number, end: step.end, size: step.size };
        return { ...step, ...attempt, iterations: spent + this.commit(step) };
      }
      this.rollBack(step, attempt.failure !== undefined);
      if (attempt.failure) throw attempt.failure;
    }
  }

  restart(): void {
    this.clock.restart(this.now);
  }

  protected persistTime(archive: Archive): void {
    const { number, end, size } = this.now;
    this.now = archive.value('now', { number, end, size });
  }

  protected abstract attempt(step: Step): Attempt<Result>;
  /** Ends a step that stands, and returns any linear iterations that this takes. */
  protected abstract commit(step: Step): number;
  /** Goes back to the start of a step. */
  protected abstract rollBack(step: Step, isFinal: boolean): void;
}
