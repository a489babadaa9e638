// Fields are always doubles. These kernels pass between them and a solver's scaled Reals.
import { bytesOf, loadPair, storePair, total } from './lanes';

export function scaledResidual(
  out: usize,
  squares: usize,
  scale: f64,
  weights: usize,
  inflow: usize,
  x: usize,
  rate: f64,
  capacity: usize,
  oldValue: usize,
  repaid: f64,
  debt: usize,
  count: usize,
): void {
  const share = f64x2.splat(repaid);
  const zero = f64x2.splat(0);
  const factor = f64x2.splat(scale);
  const rates = f64x2.splat(rate);
  let residualSum = zero;
  let storageSum = zero;
  let valueSum = zero;
  for (let i: usize = 0; i < count; i += 2) {
    const weight = loadPair(weights + bytesOf(i));
    const scaling = f64x2.mul(factor, weight);
    const value = v128.load(x + 8 * i);
    let residual = f64x2.mul(scaling, v128.load(inflow + 8 * i));
    if (capacity) {
      const change = f64x2.mul(rates, f64x2.sub(value, v128.load(oldValue + 8 * i)));
      const storage = f64x2.mul(scaling, f64x2.mul(v128.load(capacity + 8 * i), change));
      const instalment = f64x2.mul(share, loadPair(debt + bytesOf(i)));
      residual = f64x2.add(f64x2.sub(residual, storage), instalment);
      storageSum = f64x2.add(storageSum, f64x2.mul(storage, storage));
    }
    storePair(out + bytesOf(i), residual);
    residualSum = f64x2.add(residualSum, f64x2.mul(residual, residual));
    const size = v128.and(f64x2.gt(weight, zero), f64x2.div(f64x2.mul(factor, value), weight));
    valueSum = f64x2.add(valueSum, f64x2.mul(size, size));
  }
  store<f64>(squares, total(residualSum));
  store<f64>(squares, total(storageSum), 8);
  store<f64>(squares, total(valueSum), 16);
}

export function impliedInflow(
  out: usize,
  unit: f64,
  residual: usize,
  repaid: f64,
  debt: usize,
  weights: usize,
  x: usize,
  rate: f64,
  capacity: usize,
  oldValue: usize,
  count: usize,
): void {
  const zero = f64x2.splat(0);
  const units = f64x2.splat(unit);
  const share = f64x2.splat(repaid);
  const rates = f64x2.splat(rate);
  for (let i: usize = 0; i < count; i += 2) {
    const weight = loadPair(weights + bytesOf(i));
    const instalment = f64x2.mul(share, loadPair(debt + bytesOf(i)));
    const scaled = f64x2.sub(f64x2.mul(units, loadPair(residual + bytesOf(i))), instalment);
    const excess = v128.and(f64x2.gt(weight, zero), f64x2.div(scaled, weight));
    const change = f64x2.mul(rates, f64x2.sub(v128.load(x + 8 * i), v128.load(oldValue + 8 * i)));
    v128.store(out + 8 * i, f64x2.add(excess, f64x2.mul(v128.load(capacity + 8 * i), change)));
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
    const change = f64x2.mul(
      f64x2.mul(factor, loadPair(weights + bytesOf(i))),
      loadPair(step + bytesOf(i)),
    );
    v128.store(x + 8 * i, f64x2.add(v128.load(x + 8 * i), change));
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
  const steps = f64x2.splat(step);
  let i: usize = 0;
  for (; i + 8 < 8 * count; i += 16) {
    const rate = f64x2.div(v128.load(inflow + i), v128.load(capacity + i));
    v128.store(out + i, f64x2.add(v128.load(x + i), f64x2.mul(steps, rate)));
  }
  // No running on into the padding here, where the capacity is zero.
  if (count & 1) {
    const rate = load<f64>(inflow + i) / load<f64>(capacity + i);
    store<f64>(out + i, load<f64>(x + i) + step * rate);
  }
}

export function sum(x: usize, count: usize): f64 {
  let pairs = f64x2.splat(0);
  let i: usize = 0;
  for (; i + 8 < 8 * count; i += 16) pairs = f64x2.add(pairs, v128.load(x + i));
  return total(pairs) + (count & 1 ? load<f64>(x + i) : 0);
}

export function toScaled(out: usize, scale: f64, weights: usize, x: usize, count: usize): void {
  const factor = f64x2.splat(scale);
  for (let i: usize = 0; i < count; i += 2) {
    const scaling = f64x2.mul(factor, loadPair(weights + bytesOf(i)));
    storePair(out + bytesOf(i), f64x2.mul(scaling, v128.load(x + 8 * i)));
  }
}

export function fromScaled(
  out: usize,
  scale: f64,
  weights: usize,
  x: usize,
  other: usize,
  count: usize,
): f64 {
  const factor = f64x2.splat(scale);
  let sum = f64x2.splat(0);
  for (let i: usize = 0; i < count; i += 2) {
    const scaling = f64x2.mul(factor, loadPair(weights + bytesOf(i)));
    const value = f64x2.mul(scaling, loadPair(x + bytesOf(i)));
    v128.store(out + 8 * i, value);
    sum = f64x2.add(sum, f64x2.mul(value, v128.load(other + 8 * i)));
  }
  return total(sum);
}
