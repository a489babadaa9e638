// The two halves of a cycle on a level that has no halo. Such levels are small and are visited most,
// so that a call for each pass would cost more than the pass.
import { backwardSweep, forwardSweep, triangleProduct } from './sparse';
import { prolong, restrict } from './transfer';
import { multiplyAndAdd } from './vectors';

/** Takes x from zero by a forward Gauss-Seidel sweep, and restricts the residual that is left. */
export function sweepAndRestrict(
  x: Reals,
  b: Reals,
  excess: Reals,
  inversePivots: Reals,
  shortfall: Reals,
  lower: Bytes,
  upper: Bytes,
  slices: usize,
  coarse: Reals,
  coarseCount: usize,
  targets: Indices,
  weights: Reals,
  count: usize,
): void {
  forwardSweep(x, 1, b, inversePivots, lower, slices);
  triangleProduct(excess, 1, shortfall, upper, x, 0, x, slices);
  restrict(coarse, coarseCount, excess, targets, weights, count);
}

/** Adds the coarse correction to x, and sweeps backward. `rest` gets b less the lower triangle's part. */
export function prolongAndSweep(
  x: Reals,
  b: Reals,
  rest: Reals,
  inversePivots: Reals,
  shortfall: Reals,
  lower: Bytes,
  upper: Bytes,
  slices: usize,
  coarse: Reals,
  targets: Indices,
  weights: Reals,
  count: usize,
): void {
  prolong(x, coarse, targets, weights, count);
  triangleProduct(rest, -1, shortfall, lower, x, 1, b, slices);
  multiplyAndAdd(x, inversePivots, rest, 0, rest, count);
  backwardSweep(x, x, inversePivots, upper, slices);
}
