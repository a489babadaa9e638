// Fields are always doubles. These kernels pass between them and a solver's scaled Reals.
import { SINGLE, total } from './lanes';

/** Reals i and i + 1 of a vector, as doubles. */
function loadPair(vector: usize, i: usize): v128 {
  if (SINGLE) return f64x2.promote_low_f32x4(v128.load64_zero(vector + 4 * i));
  return v128.load(vector + 8 * i);
}

function storePair(vector: usize, i: usize, pair: v128): void {
  if (SINGLE) v128.store64_lane(vector + 4 * i, f32x4.demote_f64x2_zero(pair), 0);
  else v128.store(vector + 8 * i, pair);
}

export function weightedSquares(
  out: usize,
  residual: usize,
  x: usize,
  weights: usize,
  count: usize,
): void {
  let residualSum = f64x2.splat(0);
  let valueSum = f64x2.splat(0);
  for (let i: usize = 0; i < count; i += 2) {
    const weight = loadPair(weights, i);
    const weighted = f64x2.mul(weight, v128.load(residual + 8 * i));
    residualSum = f64x2.add(residualSum, f64x2.mul(weighted, weighted));
    const isRow = f64x2.gt(weight, f64x2.splat(0));
    const value = v128.and(isRow, f64x2.div(v128.load(x + 8 * i), weight));
    valueSum = f64x2.add(valueSum, f64x2.mul(value, value));
  }
  store<f64>(out, total(residualSum));
  store<f64>(out, total(valueSum), 8);
}

export function toScaled(out: usize, scale: f64, weights: usize, x: usize, count: usize): void {
  const factor = f64x2.splat(scale);
  for (let i: usize = 0; i < count; i += 2) {
    storePair(out, i, f64x2.mul(f64x2.mul(factor, loadPair(weights, i)), v128.load(x + 8 * i)));
  }
}

export function addFromScaled(
  x: usize,
  scale: f64,
  weights: usize,
  step: usize,
  count: usize,
): void {
  const factor = f64x2.splat(scale);
  for (let i: usize = 0; i < count; i += 2) {
    const change = f64x2.mul(f64x2.mul(factor, loadPair(weights, i)), loadPair(step, i));
    v128.store(x + 8 * i, f64x2.add(v128.load(x + 8 * i), change));
  }
}

// The kernels below stop exactly at `count`, since a field's halo follows its owned cells.

export function subtractStorage(
  out: usize,
  inflow: usize,
  rate: f64,
  capacity: usize,
  x: usize,
  anchor: usize,
  count: usize,
): void {
  for (let i: usize = 0; i < 8 * count; i += 8) {
    const stored = load<f64>(capacity + i) * (load<f64>(x + i) - load<f64>(anchor + i));
    store<f64>(out + i, load<f64>(inflow + i) - rate * stored);
  }
}

export function addRate(
  out: usize,
  x: usize,
  step: f64,
  inflow: usize,
  capacity: usize,
  count: usize,
): void {
  for (let i: usize = 0; i < 8 * count; i += 8) {
    const rate = load<f64>(inflow + i) / load<f64>(capacity + i);
    store<f64>(out + i, load<f64>(x + i) + step * rate);
  }
}

export function extrapolate(out: usize, x: usize, share: f64, previous: usize, count: usize): void {
  for (let i: usize = 0; i < 8 * count; i += 8) {
    const value = load<f64>(x + i);
    store<f64>(out + i, value + share * (value - load<f64>(previous + i)));
  }
}
