// Between the levels of a multigrid. Each unknown follows the coarse one at the byte offset `targets`.
import { LANES, SINGLE, add, bytesOf, multiply } from './lanes';
import { gather } from './slices';
import { clear } from './vectors';

function takeFrom(target: usize, share: Real): void {
  store<Real>(target, load<Real>(target) - share);
}

/** coarse[targets] −= weights excess */
export function restrict(
  coarse: Reals,
  coarseCount: usize,
  excess: Reals,
  targets: Indices,
  weights: Reals,
  count: usize,
): void {
  clear(coarse, bytesOf(coarseCount));
  for (let at: usize = 0; at < bytesOf(count); at += 16, targets += 4 * LANES) {
    const shares = multiply(v128.load(weights + at), v128.load(excess + at));
    takeFrom(coarse + load<usize>(targets), v128.extract_lane<Real>(shares, 0));
    takeFrom(coarse + load<usize>(targets, 4), v128.extract_lane<Real>(shares, 1));
    if (SINGLE) {
      takeFrom(coarse + load<usize>(targets, 8), f32x4.extract_lane(shares, 2));
      takeFrom(coarse + load<usize>(targets, 12), f32x4.extract_lane(shares, 3));
    }
  }
}

/** x += weights coarse[targets] */
export function prolong(
  x: Reals,
  coarse: Reals,
  targets: Indices,
  weights: Reals,
  count: usize,
): void {
  for (let at: usize = 0; at < bytesOf(count); at += 16, targets += 4 * LANES) {
    const changes = multiply(v128.load(weights + at), inline.always(gather(coarse, targets)));
    v128.store(x + at, add(v128.load(x + at), changes));
  }
}
