// The least and greatest value around each cell, which limiters keep to.
import { at, index } from './access';

// Ranges are widened as pairs (least, greatest), by comparisons that need not look for NaN.
function widen(pair: v128, value: v128): v128 {
  return v128.shuffle<f64>(f64x2.pmin(pair, value), f64x2.pmax(pair, value), 0, 3);
}

export function widenAt(ranges: usize, cell: usize, value: v128): void {
  v128.store(ranges + 16 * cell, widen(v128.load(ranges + 16 * cell), value));
}

/** Over each owned cell and its neighbours. */
export function findRanges(
  ranges: Doubles,
  values: Doubles,
  start: Indices,
  neighbour: Indices,
  cells: usize,
): void {
  for (let P: usize = 0; P < cells; P++) v128.store(ranges + 16 * P, f64x2.splat(at(values, P)));
  for (let P: usize = 0, f: usize = 0; P < cells; P++) {
    const value = f64x2.splat(at(values, P));
    let range = v128.load(ranges + 16 * P);
    for (const end = index(start, P + 1); f < end; f++) {
      const N = index(neighbour, f);
      range = widen(range, f64x2.splat(at(values, N)));
      widenAt(ranges, N, value);
    }
    v128.store(ranges + 16 * P, range);
  }
}
