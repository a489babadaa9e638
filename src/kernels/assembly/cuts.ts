// The entries that couple a rank's rows to its halo, as a list sorted by row.
import { at, index, set } from './access';
import { bytesOf, real, setReal } from './lanes';

/** Takes the pairs' entries: `values` scaled, and `originals` as they are, upper and then lower. */
export function storeCut(
  values: Reals,
  originals: Doubles,
  upper: Doubles,
  lower: Doubles,
  pairs: Indices,
  scales: Reals,
  haloScales: Reals,
  rows: Indices,
  columns: Indices,
  count: usize,
): void {
  for (let k: usize = 0; k < count; k++) {
    const entry = at(upper, index(pairs, k));
    const scale = <f64>real(scales, index(rows, k)) * <f64>real(haloScales, index(columns, k));
    setReal(values, k, entry * scale);
    set(originals, k, entry);
    set(originals, count + k, at(lower, index(pairs, k)));
  }
}

/** Multiplies each entry by its row's factor; returns the largest sum of a row's sizes. */
export function scaleCutRows(
  out: Reals,
  factors: Reals,
  values: Reals,
  rows: Indices,
  count: usize,
): f64 {
  let largest: f64 = 0;
  let sum: f64 = 0;
  for (let k: usize = 0; k < count; k++) {
    const entry = <f64>real(factors, index(rows, k)) * <f64>real(values, k);
    setReal(out, k, entry);
    if (k > 0 && index(rows, k) !== index(rows, k - 1)) sum = 0;
    sum += abs(entry);
    largest = max(largest, sum);
  }
  return largest;
}

/** Adds `weight` times the entries whose columns lie in the halo; returns what that adds to out·x. */
export function addHaloProduct(
  out: Reals,
  weight: f64,
  x: Reals,
  halo: Reals,
  rows: Indices,
  columns: Indices,
  values: Reals,
  count: usize,
): f64 {
  let sum: f64 = 0;
  for (let k: usize = 0; k < count; k++) {
    const row = index(rows, k);
    const product = <Real>weight * real(values, k) * real(halo, index(columns, k));
    store<Real>(out + bytesOf(row), real(out, row) + product);
    sum += <f64>(product * real(x, row));
  }
  return sum;
}
