// Sums, sizes and updates over a flow's cell arrays, which are doubles.
import { addTo, at, greater, set } from './access';
import { total } from './lanes';

export function addGradient(
  out: usize,
  scale: f64,
  weights: usize,
  gradients: usize,
  axis: usize,
  cells: usize,
): void {
  for (let P: usize = 0; P < cells; P++)
    addTo(out, P, scale * at(weights, P) * at(gradients, 4 * P + axis));
}

export function divideEach(out: usize, x: usize, divisors: usize, count: usize): void {
  for (let i: usize = 0; i + 8 < 8 * count; i += 16)
    v128.store(out + i, f64x2.div(v128.load(x + i), v128.load(divisors + i)));
  if (count & 1) set(out, count - 1, at(x, count - 1) / at(divisors, count - 1));
}

export function subtractStorage(
  out: usize,
  inflow: usize,
  x: usize,
  rate: f64,
  capacity: usize,
  oldValue: usize,
  count: usize,
): void {
  for (let i: usize = 0; i < 8 * count; i += 16) {
    let stored = f64x2.splat(0);
    if (oldValue) {
      const rise = f64x2.sub(v128.load(x + i), v128.load(oldValue + i));
      stored = f64x2.mul(f64x2.mul(f64x2.splat(rate), v128.load(capacity + i)), rise);
    }
    v128.store(out + i, f64x2.sub(v128.load(inflow + i), stored));
  }
  if (count & 1) set(out, count, 0);
}

export function sumOfSizes(x: usize, count: usize): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  let i: usize = 0;
  for (; i + 4 <= count; i += 4) {
    even = f64x2.add(even, f64x2.abs(v128.load(x + 8 * i)));
    odd = f64x2.add(odd, f64x2.abs(v128.load(x + 8 * i, 16)));
  }
  let sum = total(f64x2.add(even, odd));
  for (; i < count; i++) sum += abs(at(x, i));
  return sum;
}

export function largestRatio(x: usize, divisors: usize, count: usize): f64 {
  let largest: f64 = 0;
  for (let i: usize = 0; i < count; i++)
    if (at(x, i) > largest * at(divisors, i)) largest = at(x, i) / at(divisors, i);
  return largest;
}

export function largestSize(x: usize, count: usize): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  // The fast maximum drops a NaN, so those are marked apart.
  let notNumbers = even;
  let i: usize = 0;
  for (; i + 4 <= count; i += 4) {
    const a = f64x2.abs(v128.load(x + 8 * i));
    const b = f64x2.abs(v128.load(x + 8 * i, 16));
    even = f64x2.pmax(even, a);
    odd = f64x2.pmax(odd, b);
    const sum = f64x2.add(a, b);
    notNumbers = v128.or(notNumbers, f64x2.ne(sum, sum));
  }
  const both = f64x2.pmax(even, odd);
  let largest = max(f64x2.extract_lane(both, 0), f64x2.extract_lane(both, 1));
  for (; i < count; i++) largest = max(largest, abs(at(x, i)));
  return v128.any_true(notNumbers) ? NaN : largest;
}

export function extrapolateLevels(
  values: usize,
  oldValue: usize,
  start: usize,
  previous: usize,
  oldShare: f64,
  guessShare: f64,
  count: usize,
): void {
  for (let i: usize = 0; i < count; i++) {
    const present = at(values, i);
    set(start, i, present);
    set(oldValue, i, (1 + oldShare) * present - oldShare * at(previous, i));
    set(values, i, (1 + guessShare) * present - guessShare * at(previous, i));
  }
}

export function findStiffnesses(
  out: usize,
  friction: usize,
  inertias: usize,
  throughflows: usize,
  volumes: usize,
  count: usize,
): void {
  for (let i: usize = 0; i < count; i++)
    set(out, i, (at(friction, i) + at(inertias, i) * at(throughflows, i)) / at(volumes, i));
}

export function largestChange(x: usize, last: usize, count: usize): f64 {
  let largest: f64 = 0;
  for (let i: usize = 0; i < count; i++) largest = greater(largest, abs(at(x, i) - at(last, i)));
  return largest;
}

export function findLeastValues(out: usize, values: usize, oldValue: usize, count: usize): void {
  let all = f64x2.splat(Infinity);
  let driven = all;
  for (let i: usize = 0; i < count; i++) {
    const pair = f64x2(at(values, i), -at(values, i));
    const isDriven = f64x2.le(pair, f64x2(at(oldValue, i), -at(oldValue, i)));
    all = f64x2.pmin(all, pair);
    driven = f64x2.pmin(driven, v128.bitselect(pair, driven, isDriven));
  }
  v128.store(out, v128.shuffle<f64>(all, driven, 0, 2));
  v128.store(out, v128.shuffle<f64>(all, driven, 1, 3), 16);
}
