import type { Vector } from '../kernels/kernels.js';
import type { SolverState } from '../support/archive.js';

/** M ≈ A⁻¹ for a matrix A. Its methods are collective. */
export interface Preconditioner {
  /** Set if M is no fixed linear map, which only a flexible method allows. */
  readonly isVariable?: boolean;
  /** Follows a change in the matrix's entries. Call it before the first use, too. */
  update(): void;
  /** z = M r, where z is not r. Returns this rank's r·z. */
  apply(z: Vector, r: Vector): number;
  /** What it keeps that the matrix does not settle. */
  persist?(solverState: SolverState): void;
}

export interface Limits {
  /** The share of the first residual that may remain. */
  readonly tolerance: number;
  readonly maxIterations: number;
  /** For a caller that measures the result itself: GMRES stops on its estimate of the residual. */
  readonly isRough?: boolean;
  /** Hears of each iteration that is not the last. */
  readonly observe?: (effort: Effort) => void;
  /** Ends the solve as the iteration limit does. It gives the same answer on every rank. */
  readonly isHalted?: () => boolean;
}

export type StopReason =
  | 'converged'
  | 'iteration limit'
  | 'stagnation'
  | 'divergence'
  | 'breakdown'
  | 'indefinite'
  | 'not finite';

export interface Effort {
  readonly iterations: number;
  /** The last residual's norm over the first's. */
  readonly residual: number;
}

export interface Outcome extends Effort {
  readonly reason: StopReason;
}

/** Solves A x = b, starting from x = 0, and leaves b as it is. Collective. */
export type Solver = (x: Vector, b: Vector, limits: Limits) => Outcome;
