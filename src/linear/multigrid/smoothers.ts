import { clear, type Vector } from '../../kernels/kernels.js';
import type { Matrix } from '../matrices/matrix.js';
import { SparseMatrix, type Sweeps } from '../matrices/sparse-matrix.js';
import { findLineRows } from './line-rows.js';

/** What a cycle does on either side of its coarse correction. Its methods are collective. */
export interface Smoother {
  update(): void;
  /** Takes x from zero, and sets `excess` to A x − b. */
  before(x: Vector, b: Vector, excess: Vector): void;
  /** From the x given. For a symmetric matrix it is the adjoint of `before`. */
  after(x: Vector, b: Vector, scratch: Vector): void;
  /** out = A x, at less cost, given the x and the scratch that `after` has just left. */
  product?(out: Vector, x: Vector, scratch: Vector): void;
  /** Set if kernels can run it together with the transfers between levels. */
  readonly operands?: Sweeps['operands'];
}

/** In stretched cells, incomplete factors can overshoot twofold, and undamped would only flip an error. */
const DAMPING = 0.9;
/**
 * Along a line of stretched cells the factors are exact, and take its mean pressure to be held by
 * almost nothing, though it drives the whole line's flow. Its pivots are raised by this share.
 */
const LINE_PRESSURE = 0.5;

export function smootherFor(A: Matrix, depth: number): Smoother {
  if (!(A instanceof SparseMatrix)) return blockSmoother(A);
  // Coarse levels converge as their aggregates allow, whichever the smoother, and are visited most.
  return depth > 0 && A.shape.isSymmetric ? gaussSeidel(A) : incompleteSmoother(A);
}

/** x += DAMPING (P + U)⁻¹ P (P + L)⁻¹ (b − A x), with the pivots of incomplete factors. */
function blockSmoother(A: Matrix): Smoother {
  const { kernels, rows } = A;
  const shares = findLineRows(A);
  const raise = shares && { most: LINE_PRESSURE, shares };
  const { update, solveBoth } = A.split({ kind: 'incomplete', guardsCuts: true, raise });
  return {
    update,
    before(x, b, excess) {
      // With a pressure, smoothing first does the coarse correction more harm than good,
      // but aggregates in lines are too long to do without.
      if (A.shape.isSaddle && !shares) {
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
      solveBoth(r, r);
      kernels.combine(x, 1, x, DAMPING, r, rows);
    },
  };
}

/** `blockSmoother` for single entries. A sweep gives half of each product (Eisenstat's trick). */
function incompleteSmoother(A: SparseMatrix): Smoother {
  const { kernels, rows } = A;
  const sweeps = A.sweeps({ kind: 'incomplete', guardsCuts: true });
  const change = A.newVector();
  return {
    update: sweeps.update,
    before(x, b, excess) {
      sweeps.down(x, DAMPING, b);
      kernels.multiplyAndAdd(excess, sweeps.pivots, x, -1, b, rows);
      sweeps.up(x);
      sweeps.applyRest(excess, 1, 'upper', x, 1, excess);
    },
    after(x, b, rest) {
      sweeps.applyRest(rest, -1, 'lower', x, 1, b);
      sweeps.down(change, DAMPING, rest);
      kernels.combine(change, 1, change, -DAMPING, x, rows);
      sweeps.up(change);
      kernels.combine(x, 1, x, 1, change, rows);
    },
  };
}

/** A sweep down, and later one up, at two thirds of the cost of `incompleteSmoother`. */
function gaussSeidel(A: SparseMatrix): Smoother {
  const sweeps = A.sweeps({ kind: 'diagonal', guardsCuts: true });
  return {
    update: sweeps.update,
    before(x, b, excess) {
      sweeps.down(x, 1, b);
      sweeps.applyRest(excess, 1, 'lower', x, 0, x);
    },
    after(x, b, rest) {
      sweeps.applyRest(rest, -1, 'upper', x, 1, b);
      A.kernels.multiplyAndAdd(x, sweeps.inversePivots, rest, 0, rest, A.rows);
      sweeps.up(x);
    },
    operands: sweeps.operands,
    product: (out, x, rest) => sweeps.applyRest(out, 1, 'upper', x, 1, rest),
  };
}
