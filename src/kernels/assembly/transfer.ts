// Between the levels of a multigrid. Unknown i follows the coarse unknown targets[i].
import { bytesOf } from './lanes';

export function restrict(
  coarse: usize,
  excess: usize,
  targets: usize,
  weights: usize,
  count: usize,
): void {
  for (let i: usize = 0; i < count; i++) {
    const share = load<Real>(weights + bytesOf(i)) * load<Real>(excess + bytesOf(i));
    const target = coarse + bytesOf(load<usize>(targets + 4 * i));
    store<Real>(target, load<Real>(target) - share);
  }
}

export function prolong(
  x: usize,
  coarse: usize,
  targets: usize,
  weights: usize,
  count: usize,
): void {
  for (let i: usize = 0; i < count; i++) {
    const change =
      load<Real>(weights + bytesOf(i)) * load<Real>(coarse + bytesOf(load<usize>(targets + 4 * i)));
    store<Real>(x + bytesOf(i), load<Real>(x + bytesOf(i)) + change);
  }
}
