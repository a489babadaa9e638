// The entries that couple a rank's rows to its halo, as a list sorted by row.
import { at, index, set } from './access';
import { bytesOf, real, setReal } from './lanes';

export function storeCut(
  values: usize,
  originals: usize,
  upper: usize,
  lower: usize,
  pairs: usize,
  scales: usize,
  haloScales: usize,
  rows: usize,
  columns: usize,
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

export function scaleCutRows(
  out: usize,
  factors: usize,
  values: usize,
  rows: usize,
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

export function addHaloProduct(
  out: usize,
  weight: f64,
  x: usize,
  halo: usize,
  rows: usize,
  columns: usize,
  values: usize,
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
