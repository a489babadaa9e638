import type { Iteration } from '../../fv/solve/iteration.js';
import type { Speeds } from './flow.js';

/** A flow has run away once it is this many times as fast as in its first few iterations. */
const RUNAWAY = { growth: 1e3, firstFew: 5 };
/** An attempt has stalled if it takes more iterations than this to halve its residual. */
const STALL = 25;

/** Judges how a steady iteration is going, and keeps the fields that had the lowest residual. */
export class SteadyWatch {
  /** The last residual, discounted by how far the flow has died away. */
  residual = Infinity;
  private iterations = 0;
  private best = { residual: Infinity, iteration: 0 };
  private halved = { residual: Infinity, iteration: 0 };
  private kept = { residual: Infinity, speed: 0 };
  private speeds = { first: 0, peak: 0 };
  private readonly fields: Float64Array[];
  private readonly saved: Float64Array[];

  /** With no new low for `patience` iterations, or as many as it took to get there, hope is lost. */
  constructor(
    private readonly iteration: Iteration,
    private readonly scales: Speeds,
    private readonly patience: number,
  ) {
    this.fields = iteration.balances.flatMap(({ iterates }) => iterates.map(({ owned }) => owned));
    this.saved = this.fields.map((field) => new Float64Array(field.length));
  }

  /** Takes each measurement, and the speed that the forces could be expected to give [m/s]. */
  follow(iterations: number, residuals: readonly number[], expectedSpeed: number): void {
    const { scales, speeds } = this;
    this.iterations = iterations;
    if (iterations <= RUNAWAY.firstFew && scales.speed < Infinity)
      speeds.first = Math.max(speeds.first, scales.speed, scales.buoyantSpeed, expectedSpeed);
    if (!this.hasRunAway) speeds.peak = Math.max(speeds.peak, scales.referenceSpeed);
    const residual = (this.residual =
      Math.max(...residuals) * (scales.referenceSpeed / speeds.peak || 1));
    if (this.isBroken) return;
    // The first guess may have a small residual only because nothing moves yet.
    const isFirst = iterations <= 1;
    if (isFirst || residual < 0.5 * this.halved.residual)
      this.halved = { residual, iteration: iterations };
    if (!isFirst && residual >= 0.9 * this.best.residual) return;
    this.best = { residual, iteration: iterations };
    // A residual is relative to the square of the top speed, so it may fall as a flow blows up.
    const speed = Math.max(scales.referenceSpeed, scales.buoyantSpeed, expectedSpeed);
    if (!isFirst && residual * Math.max(1, speed / this.kept.speed) ** 2 >= this.kept.residual)
      return;
    this.kept = { residual, speed };
    this.fields.forEach((field, k) => this.saved[k].set(field));
  }

  get hasRunAway(): boolean {
    return !(this.scales.speed <= RUNAWAY.growth * this.speeds.first);
  }

  /** Whether the present fields are of no use. */
  get isBroken(): boolean {
    return this.hasRunAway || Number.isNaN(this.residual);
  }

  get hasStalled(): boolean {
    return this.iterations - this.halved.iteration > STALL;
  }

  get isHopeless(): boolean {
    const { iteration } = this.best;
    return this.iterations - iteration > Math.max(this.patience, iteration);
  }

  /** Whether the residual has reached a new low in the last tenth of the iterations. */
  get isGaining(): boolean {
    return !this.isBroken && this.best.iteration >= 0.9 * this.iterations - 1;
  }

  /** Gives the next attempt time to show what it can do. */
  restart(): void {
    this.halved = { residual: Infinity, iteration: this.iterations };
  }

  /** Goes back to the fields that had the lowest residual. */
  restore(): void {
    this.fields.forEach((field, k) => field.set(this.saved[k]));
    for (const balance of this.iteration.balances) balance.changed();
  }
}
