import type { Vector } from '../kernels/kernels.js';

/** M ≈ A⁻¹ for a matrix A. */
export interface Preconditioner {
  /** Follows a change in the matrix's entries. */
  update(): void;
  /** z = M r. Returns this rank's r·z. */
  apply(z: Vector, r: Vector): number;
}

export interface Limits {
  /** The share of the first residual that may remain. */
  readonly tolerance: number;
  readonly maxIterations: number;
}

export type StopReason =
  'converged' | 'iteration limit' | 'stagnation' | 'breakdown' | 'not finite';

export interface Effort {
  readonly iterations: number;
  /** The last residual's norm over the first's. */
  readonly residual: number;
}

export interface Outcome extends Effort {
  readonly reason: StopReason;
}

/** Solves A x = b, starting from x = 0. Collective. */
export type Solver = (x: Vector, b: Vector, limits: Limits) => Outcome;
