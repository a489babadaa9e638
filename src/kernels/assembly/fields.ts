// Fields are always doubles. These kernels pass between them and a solver's scaled Reals.
import { bytesOf, loadPair, storePair, total } from './lanes';

/**
 * out = scale weights (inflow − storage) + repaid debt, with storage = rate capacity (x − old value).
 * `squares` gets the squared norms of out, of the storage scaled alike, and of scale x / weights.
 */
export function scaledResidual(
  out: Reals,
  squares: Doubles,
  scale: f64,
  weights: Reals,
  inflow: Doubles,
  x: Doubles,
  rate: f64,
  capacity: Optional<Doubles>,
  oldValue: Optional<Doubles>,
  repaid: f64,
  debt: Reals,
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

/** out = rate capacity (x − old value) + (unit residual − repaid debt) / weights */
export function impliedInflow(
  out: Doubles,
  unit: f64,
  residual: Reals,
  repaid: f64,
  debt: Reals,
  weights: Reals,
  x: Doubles,
  rate: f64,
  capacity: Doubles,
  oldValue: Doubles,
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

/** x += scale weights step */
export function addFromScaled(
  x: Doubles,
  scale: f64,
  weights: Reals,
  step: Reals,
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

/** out = x + step inflow / capacity */
export function addRate(
  out: Doubles,
  x: Doubles,
  step: f64,
  inflow: Doubles,
  capacity: Doubles,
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

export function sum(x: Doubles, count: usize): f64 {
  let pairs = f64x2.splat(0);
  let i: usize = 0;
  for (; i + 8 < 8 * count; i += 16) pairs = f64x2.add(pairs, v128.load(x + i));
  return total(pairs) + (count & 1 ? load<f64>(x + i) : 0);
}

/** out = scale weights x */
export function toScaled(out: Reals, scale: f64, weights: Reals, x: Doubles, count: usize): void {
  const factor = f64x2.splat(scale);
  for (let i: usize = 0; i < count; i += 2) {
    const scaling = f64x2.mul(factor, loadPair(weights + bytesOf(i)));
    storePair(out + bytesOf(i), f64x2.mul(scaling, v128.load(x + 8 * i)));
  }
}

/** out = scale weights x; returns out·other. */
export function fromScaled(
  out: Doubles,
  scale: f64,
  weights: Reals,
  x: Reals,
  other: Doubles,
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
