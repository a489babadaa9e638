// Sums, sizes and updates over a flow's cell arrays, which are doubles.
import { at, greater, index, set } from './access';
import { total } from './lanes';

export function sumOfSizes(x: Doubles, count: usize): f64 {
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

/** max |x|, or NaN if any is. */
export function largestSize(x: Doubles, count: usize): f64 {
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

/**
 * Begins a time step for each of some unknowns. `arrays` lists its values, old value, start, previous
 * level and count. The old value and the guess each lie their share of the last change beyond the start.
 */
export function extrapolateLevels(arrays: Addresses, shares: Doubles, unknowns: usize): void {
  for (let k: usize = 0; k < unknowns; k++) {
    const values = index(arrays, 5 * k);
    const oldValue = index(arrays, 5 * k + 1);
    const start = index(arrays, 5 * k + 2);
    const previous = index(arrays, 5 * k + 3);
    const oldShare = at(shares, 2 * k);
    const guessShare = at(shares, 2 * k + 1);
    for (let i: usize = 0, count = index(arrays, 5 * k + 4); i < count; i++) {
      const present = at(values, i);
      set(start, i, present);
      set(oldValue, i, (1 + oldShare) * present - oldShare * at(previous, i));
      set(values, i, (1 + guessShare) * present - guessShare * at(previous, i));
    }
  }
}

/** The largest size of x − last. */
export function largestChange(x: Doubles, last: Doubles, count: usize): f64 {
  let largest: f64 = 0;
  for (let i: usize = 0; i < count; i++) largest = greater(largest, abs(at(x, i) - at(last, i)));
  return largest;
}

/** Sets the least value, and the least that is not above its old value; then both for their negatives. */
export function findLeastValues(
  out: Doubles,
  values: Doubles,
  oldValue: Doubles,
  count: usize,
): void {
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
