// Fields are always doubles. These kernels pass between them and a solver's scaled Reals.
import { scaled } from './access';
import { bytesOf, loadPair, storePair, total } from './lanes';

function keepAndAddPair(out: usize, kept: f64, x: usize): void {
  storePair(out, f64x2.add(scaled(kept, loadPair(out)), loadPair(x)));
}

/** out = kept out + x, in double precision. */
export function keepAndAdd(out: Reals, kept: f64, x: Reals, count: usize): void {
  for (let i: usize = 0; i < bytesOf(count); i += bytesOf(2)) keepAndAddPair(out + i, kept, x + i);
}

/**
 * out = scale weights (inflow − storage) + repaid debt, with storage = rate capacity (x − old value).
 * `squares` gets the squared norms of out, of the storage scaled alike, and of scale x / weights.
 * Unless `kept` is NaN, the debt first becomes that share of itself plus the old out. Returns Σ inflow.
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
  kept: f64,
  count: usize,
): f64 {
  const share = f64x2.splat(repaid);
  const zero = f64x2.splat(0);
  const factor = f64x2.splat(scale);
  const rates = f64x2.splat(rate);
  let inflowSum = zero;
  let residualSum = zero;
  let storageSum = zero;
  let valueSum = zero;
  for (let i: usize = 0; i < count; i += 2) {
    const weight = loadPair(weights + bytesOf(i));
    const scaling = f64x2.mul(factor, weight);
    const value = v128.load(x + 8 * i);
    const isRow = f64x2.gt(weight, zero);
    inflowSum = f64x2.add(inflowSum, v128.and(isRow, v128.load(inflow + 8 * i)));
    if (!isNaN(kept)) inline.always(keepAndAddPair(debt + bytesOf(i), kept, out + bytesOf(i)));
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
    const size = v128.and(isRow, f64x2.div(f64x2.mul(factor, value), weight));
    valueSum = f64x2.add(valueSum, f64x2.mul(size, size));
  }
  store<f64>(squares, total(residualSum));
  store<f64>(squares, total(storageSum), 8);
  store<f64>(squares, total(valueSum), 16);
  return total(inflowSum);
}

/**
 * out = rate capacity (x − old value) + (unit residual − repaid debt) / weights. `copy` gets the
 * residual, and `squares` what `scaledResidual` would give for a scale of 1 / unit, but for the first.
 */
export function impliedInflow(
  out: Doubles,
  copy: Reals,
  squares: Doubles,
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
  const perUnit = f64x2.splat(1 / unit);
  let storageSum = zero;
  let valueSum = zero;
  for (let i: usize = 0; i < count; i += 2) {
    const weight = loadPair(weights + bytesOf(i));
    const inverse = v128.and(f64x2.gt(weight, zero), f64x2.div(f64x2.splat(1), weight));
    const known = loadPair(residual + bytesOf(i));
    const excess = f64x2.sub(
      f64x2.mul(units, known),
      f64x2.mul(share, loadPair(debt + bytesOf(i))),
    );
    const value = v128.load(x + 8 * i);
    const change = f64x2.mul(rates, f64x2.sub(value, v128.load(oldValue + 8 * i)));
    const stored = f64x2.mul(v128.load(capacity + 8 * i), change);
    v128.store(out + 8 * i, f64x2.add(f64x2.mul(excess, inverse), stored));
    storePair(copy + bytesOf(i), known);
    const storage = f64x2.mul(f64x2.mul(perUnit, weight), stored);
    const size = f64x2.mul(f64x2.mul(perUnit, value), inverse);
    storageSum = f64x2.add(storageSum, f64x2.mul(storage, storage));
    valueSum = f64x2.add(valueSum, f64x2.mul(size, size));
  }
  store<f64>(squares, total(storageSum), 8);
  store<f64>(squares, total(valueSum), 16);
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

/** old value = a x + b previous, and then previous = x. */
export function extrapolateAndKeep(
  oldValue: Doubles,
  previous: Doubles,
  a: f64,
  x: Doubles,
  b: f64,
  count: usize,
): void {
  for (let i: usize = 0; i < 8 * count; i += 16) {
    const present = v128.load(x + i);
    v128.store(oldValue + i, f64x2.add(scaled(a, present), scaled(b, v128.load(previous + i))));
    v128.store(previous + i, present);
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
  return total(count & 1 ? f64x2.add(pairs, v128.load64_zero(x + i)) : pairs);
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
