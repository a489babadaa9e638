// The pivots of incomplete LU in diagonal form, from the triangles of ./slices.ts.
import { index } from './access';
import { SINGLE, bytesOf, real } from './lanes';
import { HEIGHT } from './slices';
import { firstPlace, rewind, takePlace } from './slicing';

/** A pivot below this share of its diagonal entry is rounding noise, or the matrix is no M-matrix. */
const SMALLEST_PIVOT: Real = SINGLE ? 1e-6 : 1e-10;

/**
 * Turns the diagonal in `pivots` into the inverse pivots of incomplete LU. `next` is scratch, a
 * number a row. Without it the matrix counts as symmetric.
 */
export function invertIncompletePivots(
  pivots: Reals,
  lumping: f64,
  diagonal: Reals,
  scales: Reals,
  upper: Reals,
  upperStart: Indices,
  lower: Reals,
  lowerStart: Indices,
  next: Optional<Indices>,
  first: Indices,
  second: Indices,
  pairs: usize,
  rows: usize,
): void {
  if (next) rewind(next, lowerStart, rows);
  for (let i: usize = 0, k: usize = 0; i < rows; i++) {
    const own = real(diagonal, i);
    const pivot = real(pivots, i);
    const inverse: Real = 1 / (pivot / own > SMALLEST_PIVOT || own === 0 ? pivot : own);
    store<Real>(pivots + bytesOf(i), inverse);

    // Lumping keeps the row sums of the unscaled matrix.
    let rowSum: Real = 0;
    let share = <Real>lumping;
    let place = firstPlace(upperStart, i);
    for (let n = k, at = place; share > 0 && n < pairs && index(first, n) === i; n++) {
      if (index(second, n) >= rows) continue;
      rowSum += real(upper, at) / real(scales, index(second, n));
      if (real(upper, at) * inverse > 0) share = 0;
      at += HEIGHT;
    }
    for (; k < pairs && index(first, k) === i; k++) {
      const j = index(second, k);
      if (j >= rows) continue;
      const entry = real(upper, place);
      const mirror = next ? real(lower, takePlace(next, j)) : entry;
      const fill = entry + share * (rowSum * real(scales, j) - entry);
      store<Real>(pivots + bytesOf(j), real(pivots, j) - mirror * inverse * fill);
      place += HEIGHT;
    }
  }
}

/** out = weight / x */
export function reciprocals(out: Reals, weight: f64, x: Reals, count: usize): void {
  for (let i: usize = 0; i < count; i++) store<Real>(out + bytesOf(i), <Real>weight / real(x, i));
}
