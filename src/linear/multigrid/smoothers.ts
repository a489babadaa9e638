import { clear, type Vector } from '../../kernels/kernels.js';
import type { Matrix } from '../matrices/matrix.js';
import type { SparseMatrix } from '../matrices/sparse-matrix.js';
import type { Coefficients } from '../sparsity.js';

/** What a cycle does on either side of its coarse correction. Its methods are collective. */
export interface Smoother {
  update(): void;
  /** Takes x from zero, and sets `excess` to A x − b. */
  before(x: Vector, b: Vector, excess: Vector): void;
  /** From the x given. For a symmetric matrix it is the adjoint of `before`. */
  after(x: Vector, b: Vector, scratch: Vector): void;
}

/** In stretched cells, incomplete factors can overshoot twofold, and undamped would only flip an error. */
const DAMPING = 0.9;

export function incompleteSmoother(A: Matrix, entries: Coefficients<Vector>): Smoother {
  const { kernels, rows } = A;
  const { update, solveBoth } = A.split({ kind: 'incomplete', guardsCuts: true, entries });
  const change = A.newVector();
  return {
    update,
    before(x, b, excess) {
      // With a pressure, smoothing first does the coarse correction more harm than good.
      if (A.shape.isSaddle) {
        clear(x);
        return kernels.combine(excess, -1, b, 0, b, rows);
      }
      solveBoth(x, b);
      kernels.combine(x, DAMPING, x, 0, x, rows);
      A.apply(excess, x);
      kernels.combine(excess, 1, excess, -1, b, rows);
    },
    after(x, b, r) {
      A.residual(r, b, x);
      solveBoth(change, r);
      kernels.combine(x, 1, x, DAMPING, change, rows);
    },
  };
}

/**
 * A Gauss-Seidel sweep down, and later one up, at half the cost of the above: a sweep with one
 * triangle leaves a residual that needs only the other.
 */
export function sweepingSmoother(A: SparseMatrix): Smoother {
  const { kernels, rows } = A;
  const sweeps = A.split({ kind: 'diagonal', guardsCuts: true });
  return {
    update: sweeps.update,
    before(x, b, excess) {
      sweeps.solveLower(x, b);
      sweeps.applyRest(excess, x, 'upper');
    },
    after(x, b, rest) {
      sweeps.applyRest(rest, x, 'lower');
      kernels.combine(rest, 1, b, -1, rest, rows);
      sweeps.solveUpper(x, rest);
    },
  };
}
