import type { Vector } from '../../kernels/kernels.js';
import type { Matrix } from '../matrices/matrix.js';

/** Approximates the inverse of one level, in that level's scaling. Its methods are collective. */
export interface Inverse {
  update(): void;
  apply(x: Vector, b: Vector): void;
  /** out = A x for the x that `apply` has just given, where that costs less than a whole product. */
  product?(out: Vector, x: Vector): void;
}

export interface Stage extends Inverse {
  readonly A: Matrix;
}
