// Builds the stages of a cycle.
import { allocate } from '../../kernels/arena.js';
import { type Precision, type Vector } from '../../kernels/kernels.js';
import { LuFactors } from '../direct/lu.js';
import { createMatrix } from '../matrices/create.js';
import type { Matrix } from '../matrices/matrix.js';
import { incompleteFactors } from '../preconditioners/splittings.js';
import type { Shape } from '../sparsity.js';
import type { Aggregates } from './coarse-pairs.js';
import type { Gathering } from './gathering.js';
import type { Level } from './level.js';
import { isDirect, type Hierarchy } from './levels.js';
import { smootherFor, type Smoother } from './smoothers.js';
import type { Inverse, Stage } from './stage.js';
import { twice } from './visits.js';

export interface CycleOptions {
  readonly shape: Shape;
  readonly precision: Precision;
  readonly mayVary: boolean;
  /** The finest level's matrix, if it can be shared with the solver. */
  readonly finest?: Matrix;
}

/** A level is visited twice only if it is this many times smaller, which bounds a cycle's cost. */
const SHRINKAGE_FOR_TWO_VISITS = 2.8;
/**
 * From this depth on, a level with fewer rows is visited only once. Visits to the coarsest levels would
 * otherwise pile up, and those cost calls and waiting, or fall to one rank. With more rows, too many
 * levels lie below one visit, and a large plane flow takes three times the iterations.
 */
const DOUBLING = { depth: 3, rows: 3000 };
/** A singular matrix's last pivot gathers the rounding of all rows; this bounds each one's part. */
const PIVOT_NOISE = 1e-14;

/** Collective. */
export function buildStage(hierarchy: Hierarchy, depth: number, options: CycleOptions): Stage {
  const level = hierarchy.levels[depth];
  const descent = hierarchy.descents[depth];
  const { blockSize } = options.shape;
  const shared = depth === 0 ? options.finest : undefined;
  const A =
    shared ?? createMatrix(level.sparsity, options.shape, options.precision, level.coefficients);
  const next =
    depth + 1 < hierarchy.levels.length ? buildStage(hierarchy, depth + 1, options) : undefined;

  let inverse: Inverse;
  if (descent && 'gathering' in descent) inverse = onRankZero(A, descent.gathering, next);
  else if (descent && next) {
    const isOnce =
      (depth >= DOUBLING.depth && descent.coarseTotal < DOUBLING.rows) ||
      descent.shrinkage < SHRINKAGE_FOR_TWO_VISITS ||
      isDirect(next.A.sparsity, blockSize);
    const coarse = { A: next.A, apply: isOnce ? next.apply : twice(next, options.mayVary, depth) };
    inverse = cycle(A, smootherFor(A, depth), descent.aggregates, coarse);
  } else inverse = isDirect(A.sparsity, blockSize) ? direct(A, level) : incompleteFactors(A);

  return {
    A,
    apply: inverse.apply,
    product: inverse.product,
    update() {
      if (!shared) A.assign(level.coefficients);
      next?.update();
      inverse.update();
    },
  };
}

/** Smooth, correct on the aggregates, and smooth again. */
function cycle(
  A: Matrix,
  smoother: Smoother,
  aggregates: Aggregates,
  coarse: Pick<Stage, 'A' | 'apply'>,
): Inverse {
  const { kernels, rows } = A;
  const { blockSize } = A.shape;
  const excess = A.newVector();
  const [coarseB, coarseX] = [coarse.A.newVector(), coarse.A.newVector()];
  const targets = allocate(Int32Array, rows);
  const weights = A.newVector();
  const { product, operands } = smoother;

  return {
    update() {
      smoother.update();
      const { of } = aggregates;
      kernels.linkLevels(targets, weights, of, A.scales, coarse.A.scales, of.length, blockSize);
    },

    apply(x, b) {
      if (operands) {
        kernels.sweepAndRestrict(
          x,
          b,
          excess,
          ...operands,
          coarseB,
          coarse.A.rows,
          targets,
          weights,
          rows,
        );
        coarse.apply(coarseX, coarseB);
        return kernels.prolongAndSweep(x, b, excess, ...operands, coarseX, targets, weights, rows);
      }
      smoother.before(x, b, excess);
      kernels.restrict(coarseB, coarse.A.rows, excess, targets, weights, rows);
      coarse.apply(coarseX, coarseB);
      kernels.prolong(x, coarseX, targets, weights, rows);
      smoother.after(x, b, excess);
    },

    product: product && ((out, x) => product(out, x, excess)),
  };
}

function onRankZero(A: Matrix, { inward, outward }: Gathering, whole?: Stage): Inverse {
  const { blockSize } = A.shape;
  const [wholeB, wholeX] = [A.newVector(whole?.A.rows ?? 0), A.newVector(whole?.A.rows ?? 0)];
  const [wholeScales, ratios] = [A.newVector(), A.newVector()];
  const scaled = A.newVector();
  return {
    // The scales differ where a row has met its own periodic image.
    update() {
      outward.begin(whole?.A.scales ?? wholeX, blockSize);
      outward.end(wholeScales, blockSize);
      ratios.set(wholeScales.map((scale, i) => scale / A.scales[i]));
    },
    apply(x, b) {
      A.kernels.multiplyAndDot(scaled, ratios, b, A.rows);
      inward.begin(scaled, blockSize);
      inward.end(wholeB, blockSize);
      whole?.apply(wholeX, wholeB);
      outward.begin(wholeX, blockSize);
      outward.end(x, blockSize);
      A.kernels.multiplyAndDot(x, ratios, x, A.rows);
    },
  };
}

/** Rows are scaled by their mass, against which a singular matrix's last pivot shows as noise. */
export function factorLevel(
  { sparsity, coefficients, mass }: Level,
  blockSize: number,
): { factors: LuFactors; scales: Float64Array } {
  const size = sparsity.rows * blockSize;
  const scales = Float64Array.from(
    { length: size },
    (_, i) => 1 / Math.sqrt(mass[Math.floor(i / blockSize)] || 1),
  );
  const dense = new Float64Array(size * size);
  const place = (blocks: Vector, k: number, row: number, column: number): void => {
    for (let c = 0; c < blockSize ** 2; c++) {
      const i = row * blockSize + (c % blockSize);
      const j = column * blockSize + Math.floor(c / blockSize);
      dense[i * size + j] += blocks[k * blockSize ** 2 + c] * scales[i] * scales[j];
    }
  };
  for (let row = 0; row < sparsity.rows; row++) place(coefficients.diagonal, row, row, row);
  sparsity.first.forEach((row, k) => {
    place(coefficients.upper, k, row, sparsity.second[k]);
    place(coefficients.lower, k, sparsity.second[k], row);
  });
  return { factors: new LuFactors(dense, size, size * PIVOT_NOISE), scales };
}

function direct(A: Matrix, level: Level): Inverse {
  const work = new Float64Array(A.rows);
  let ratios = work;
  let factors: LuFactors;
  return {
    update() {
      const factored = factorLevel(level, A.shape.blockSize);
      factors = factored.factors;
      ratios = Float64Array.from(factored.scales, (scale, i) => scale / A.scales[i]);
    },
    apply(x, b) {
      for (let i = 0; i < A.rows; i++) work[i] = ratios[i] * b[i];
      factors.solve(work);
      for (let i = 0; i < A.rows; i++) x[i] = ratios[i] * work[i];
    },
  };
}
