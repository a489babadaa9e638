// Between a diagonal in double precision and its scaled form. These stop short of the padding,
// where a scale is zero.
import { bytesOf, real, setReal } from './lanes';

function widened(array: usize, i: usize): f64 {
  return <f64>real(array, i);
}

/** scales = |diagonal|^−½, or 1 where one is zero. */
export function findScales(scales: Reals, diagonal: Doubles, count: usize): void {
  for (let i: usize = 0; i < count; i++) {
    const size = abs(load<f64>(diagonal + 8 * i));
    setReal(scales, i, size > 0 ? 1 / sqrt(size) : 1);
  }
}

/** out = diagonal scales² */
export function scaleDiagonal(out: Reals, diagonal: Doubles, scales: Reals, count: usize): void {
  for (let i: usize = 0; i < count; i++) {
    setReal(out, i, load<f64>(diagonal + 8 * i) * widened(scales, i) * widened(scales, i));
  }
}

/** out = diagonal / scales² */
export function unscaleDiagonal(out: Doubles, diagonal: Reals, scales: Reals, count: usize): void {
  for (let i: usize = 0; i < count; i++) {
    store<f64>(out + 8 * i, widened(diagonal, i) / (widened(scales, i) * widened(scales, i)));
  }
}

/** For each unknown, the byte offset of the coarse one that it follows, and the ratio of their scales. */
export function linkLevels(
  targets: Indices,
  weights: Reals,
  aggregateOf: Indices,
  scales: Reals,
  coarseScales: Reals,
  rows: usize,
  blockSize: usize,
): void {
  for (let row: usize = 0, i: usize = 0; row < rows; row++) {
    const aggregate = load<isize>(aggregateOf + 4 * row);
    for (let c: usize = 0; c < blockSize; c++, i++) {
      const target: usize = aggregate < 0 ? 0 : aggregate * blockSize + c;
      store<usize>(targets + 4 * i, bytesOf(target));
      setReal(weights, i, aggregate < 0 ? 0 : widened(coarseScales, target) / widened(scales, i));
    }
  }
}

/** out = x / divisors */
export function divide(out: Reals, x: Reals, divisors: Doubles, count: usize): void {
  for (let i: usize = 0; i < count; i++)
    setReal(out, i, widened(x, i) / load<f64>(divisors + 8 * i));
}
