import type { Limits, Outcome, StopReason } from './solver.js';

/** A residual this many times the first will not come back. */
const DIVERGED = 1e10;
/** With no new low for this many iterations, or as many as it took to get there, hope is lost. */
const PATIENCE = 500;
/** A residual has fallen only if it is below this share of what it was. */
export const PROGRESS = 0.9999;

/** Decides when an iteration stops. It sees only reduced norms, so all ranks decide alike. */
export class Monitor {
  /** The times that `continues` has said yes. */
  iterations = 0;
  private first = NaN;
  private residual = 1;
  private best = { residual: Infinity, iteration: 0 };
  private reason?: StopReason;

  constructor(private readonly limits: Limits) {}

  /** Takes the residual's norm before each iteration, starting with that of b. */
  continues(norm: number): boolean {
    this.record(norm);
    this.reason = this.judge(this.residual);
    if (this.reason) return false;
    const { iterations, residual } = this;
    if (iterations > 0) this.limits.observe?.({ iterations, residual });
    this.iterations++;
    return true;
  }

  /** Notes a norm for the outcome, and starts no iteration. */
  record(norm: number): void {
    if (this.iterations === 0) this.first = norm;
    const residual = (this.residual = norm === 0 ? 0 : norm / this.first);
    if (residual < PROGRESS * this.best.residual)
      this.best = { residual, iteration: this.iterations };
  }

  /** Lets a method that only estimates its residual find the true one before the verdict. */
  wouldStop(norm: number): boolean {
    return this.judge(norm / this.first) !== undefined;
  }

  /** For the method's own `reason` in the middle of an iteration, or else the monitor's. */
  outcome(reason = this.reason ?? 'breakdown'): Outcome {
    return { reason, iterations: this.iterations, residual: this.residual };
  }

  private judge(residual: number): StopReason | undefined {
    const { iterations, best, limits } = this;
    if (!Number.isFinite(residual)) return 'not finite';
    if (residual <= limits.tolerance) return 'converged';
    if (residual > DIVERGED) return 'divergence';
    if (iterations >= limits.maxIterations || limits.isHalted?.()) return 'iteration limit';
    return iterations - best.iteration > Math.max(PATIENCE, best.iteration)
      ? 'stagnation'
      : undefined;
  }
}
