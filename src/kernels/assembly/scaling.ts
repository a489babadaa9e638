// Between a diagonal in double precision and its scaled form. These stop short of the padding,
// where a scale is zero.
import { bytesOf, real, setReal } from './lanes';

function widened(array: usize, i: usize): f64 {
  return <f64>real(array, i);
}

export function findScales(scales: usize, diagonal: usize, count: usize): void {
  for (let i: usize = 0; i < count; i++) {
    const size = abs(load<f64>(diagonal + 8 * i));
    setReal(scales, i, size > 0 ? 1 / sqrt(size) : 1);
  }
}

export function scaleDiagonal(out: usize, diagonal: usize, scales: usize, count: usize): void {
  for (let i: usize = 0; i < count; i++) {
    setReal(out, i, load<f64>(diagonal + 8 * i) * widened(scales, i) * widened(scales, i));
  }
}

export function unscaleDiagonal(out: usize, diagonal: usize, scales: usize, count: usize): void {
  for (let i: usize = 0; i < count; i++) {
    store<f64>(out + 8 * i, widened(diagonal, i) / (widened(scales, i) * widened(scales, i)));
  }
}

export function linkLevels(
  targets: usize,
  weights: usize,
  aggregateOf: usize,
  scales: usize,
  coarseScales: usize,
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

export function divide(out: usize, x: usize, divisors: usize, count: usize): void {
  for (let i: usize = 0; i < count; i++)
    setReal(out, i, widened(x, i) / load<f64>(divisors + 8 * i));
}
