import type { Vector } from '../../kernels/kernels.js';
import type { Sparsity, Coefficients } from '../sparsity.js';

export interface Level {
  readonly sparsity: Sparsity;
  readonly coefficients: Coefficients<Vector>;
  /** The finest level's diagonal entries that each row stands for. */
  readonly mass: Float64Array;
}
