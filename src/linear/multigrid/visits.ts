// Ways to visit a coarse level twice, with its stage as the preconditioner.
import { addressOf, allocate } from '../../kernels/arena.js';
import { clear, type Vector } from '../../kernels/kernels.js';
import { gmres } from '../krylov/gmres.js';
import type { Inverse, Stage } from './stage.js';

/** Once is enough if it leaves no more than this of the residual. */
const ONE_VISIT_TOLERANCE = 0.25;
/** Piecewise constant corrections fall short. Below 2, over-correcting keeps the cycle definite. */
const OVER_CORRECTION = { fixed: 1.6, leastEnergy: 1.3 };
/** Fixed visits square an error at each level. From here down a flow's are made to cut the residual. */
const GUARDED_DEPTH = 2;
/** From here down the W-cycle converges as well as the K-cycle, and needs no reduction. */
const K_CYCLE_DEPTH = 2;

export function twice(stage: Stage, mayVary: boolean, depth: number): Inverse['apply'] {
  const { isSaddle, isSymmetric } = stage.A.shape;
  if (mayVary && isSaddle && depth >= GUARDED_DEPTH) return leastResidual(stage);
  return mayVary && isSymmetric && depth < K_CYCLE_DEPTH ? leastEnergy(stage) : fixedSteps(stage);
}

const productOf = (stage: Stage): NonNullable<Stage['product']> =>
  stage.product ?? ((out, x) => stage.A.apply(out, x));

/** The K-cycle: two steps of flexible conjugate gradients, with one reduction for each. */
function leastEnergy(stage: Stage): Inverse['apply'] {
  const { A } = stage;
  const { comm, kernels, rows } = A;
  const multiply = productOf(stage);
  const [Ax, r, z, Az] = [0, 1, 2, 3].map(() => A.newVector());
  const [first, second] = [allocate(Float64Array, 5), allocate(Float64Array, 3)];
  const partners = allocate(Uint32Array, 3);
  partners.set([r, Ax, Az].map(addressOf));

  const finish = (x: Vector, ofX: number, ofZ = 0): void => {
    const weight = OVER_CORRECTION.leastEnergy;
    kernels.combine(x, weight * ofX, x, weight * ofZ, ofZ ? z : x, rows);
  };

  return (x, b) => {
    stage.apply(x, b);
    multiply(Ax, x);
    kernels.dotPairs(first, x, b, Ax, rows);
    comm.sumEach(first);
    const [xb, xAx, bb, bAx, AxAx] = first;
    if (!(xb > 0 && xAx > 0)) return clear(x);
    const alpha = xb / xAx;
    const left = bb - 2 * alpha * bAx + alpha ** 2 * AxAx;
    if (left <= ONE_VISIT_TOLERANCE ** 2 * bb) return finish(x, alpha);

    kernels.combine(r, 1, b, -alpha, Ax, rows);
    stage.apply(z, r);
    multiply(Az, z);
    kernels.dotEach(second, partners, 3, z, rows, undefined);
    comm.sumEach(second);
    const [zr, zAx, zAz] = second;
    // The second direction is z + βx, which is conjugate to x.
    const beta = -zAx / xAx;
    const curvature = zAz + beta * zAx;
    if (!(zr > 0 && curvature > 0)) return finish(x, alpha);
    finish(x, alpha + (beta * zr) / curvature, zr / curvature);
  };
}

function leastResidual(stage: Stage): Inverse['apply'] {
  const solve = gmres(stage.A, stage, { isFlexible: true, restart: 2 });
  const limits = { tolerance: ONE_VISIT_TOLERANCE, maxIterations: 2, isRough: true };
  return (x, b) => solve(x, b, limits);
}

/** The W-cycle. */
function fixedSteps(stage: Stage): Inverse['apply'] {
  const { A } = stage;
  const { kernels, rows } = A;
  const multiply = productOf(stage);
  const [r, change] = [A.newVector(), A.newVector()];
  const weight = A.shape.isSymmetric ? OVER_CORRECTION.fixed : 1;
  return (x, b) => {
    stage.apply(x, b);
    multiply(r, x);
    kernels.combine(r, 1, b, -weight, r, rows);
    stage.apply(change, r);
    kernels.combine(x, weight, x, weight, change, rows);
  };
}
