import type { Scales } from './scales.js';

/** The least and the most by which one iteration's residual may change the rate. */
const CHANGE = { least: 0.5, most: 2 };
/** The rate also falls by this factor, so that a residual that stays put cannot hold the step short. */
const DECAY = 0.9;
/** A residual that rises above this needs a step no longer than the flow takes to cross its region. */
const FAR_FROM_STEADY = 0.1;
/** A speed has run away if one iteration multiplies it by this. */
const RUNAWAY = 10;
/** A flow that may reach the speed of sound starts with so many steps to a crossing. */
const TRANSONIC = 10;

/**
 * The step of the false time that a steady iteration follows (pseudo-transient continuation). It
 * grows as the residual falls and shrinks as it rises, which is switched evolution relaxation.
 */
export class FalseTimeStep {
  /** 1 / step [1/s] */
  rate = 0;
  /** The speed that the forces at the start can be expected to give [m/s]. */
  expectedSpeed = 0;
  private last = { residual: NaN, speed: NaN };

  constructor(private readonly scales: Scales) {}

  /** `rate` suits the forces that are out of balance now. A resumed run has a rate of its own. */
  start(rate: number, resumed = rate): void {
    this.rate = resumed;
    this.expectedSpeed = rate * this.scales.length;
  }

  /** Takes the residual after each iteration. */
  follow(residual: number): void {
    const { last, scales } = this;
    const speed = Math.max(scales.speed, this.expectedSpeed);
    // A residual is relative to the square of the top speed, so a flow that runs away would hide it.
    const rise = (residual / last.residual) * Math.max(1, speed / last.speed) ** 2;
    if (rise > 0) this.rate *= DECAY * Math.min(CHANGE.most, Math.max(CHANGE.least, rise));
    // A speed that has just run away is no guide to the step that the flow will need once it is taken back.
    if (rise > 1 && residual > FAR_FROM_STEADY && !(speed > RUNAWAY * last.speed)) this.shorten(1);
    this.last = { residual, speed };
  }

  /** Shocks have to find their places a few cells at a time. */
  shortenForShocks({ mach, speed }: Record<'mach' | 'speed', number>): void {
    const share = Math.min(1, Math.max(0, 2 * mach - 1));
    this.rate = Math.max(this.rate, (share * TRANSONIC * speed) / this.scales.length);
    this.expectedSpeed = Math.max(this.expectedSpeed, speed);
  }

  /** Divides by `factor` the step, or the time that the flow takes to cross its region if that is less. */
  shorten(factor: number): void {
    const { speed, length } = this.scales;
    this.rate = factor * Math.max(this.rate, speed / length);
    this.last.residual = NaN;
  }
}
