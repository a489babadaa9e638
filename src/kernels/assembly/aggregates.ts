// Setting up a multigrid level. `aggregateOf` gives each row's aggregate, or NO_AGGREGATE. A fine pair's
// slot is twice its coarse pair's number, plus 1 if it runs the other way; or INSIDE, or DROPPED.
import { addDouble, double, integer, setInteger } from './items';
import { LANES, add, bytesOf } from './lanes';
import { HEIGHT } from './slices';

const NO_AGGREGATE = -1;
const INSIDE = -1;
const DROPPED = -2;
const UNMATCHED = -2;

function trace(blocks: usize, k: i32, size: i32, leading: i32): f64 {
  let sum: f64 = 0;
  for (let c = leading; c < size; c++)
    sum += load<Real>(blocks + bytesOf(k * size * size + c * (size + 1)));
  return sum;
}

/** Adds item k of `values` to item K of `sums`. An item has `width` numbers. */
function addItem(sums: usize, K: i32, values: usize, k: i32, width: i32): void {
  let to = sums + bytesOf(width * K);
  let from = values + bytesOf(width * k);
  const end = from + bytesOf(width);
  for (; from + bytesOf(LANES) <= end; from += 16, to += 16)
    v128.store(to, add(v128.load(to), v128.load(from)));
  for (; from < end; from += bytesOf(1), to += bytesOf(1))
    store<Real>(to, load<Real>(to) + load<Real>(from));
}

/** Into zeroed arrays: each pair's pull, each row's |diagonal|, and the sum of its |pulls|. */
export function findStrengths(
  strength: Doubles,
  mass: Doubles,
  coupled: Doubles,
  diagonal: Reals,
  upper: Reals,
  lower: Reals,
  first: Indices,
  second: Indices,
  pairs: i32,
  rows: i32,
  size: i32,
  leading: i32,
): void {
  for (let i = 0, k = 0; i < rows; i++) {
    const own = trace(diagonal, i, size, leading);
    addDouble(mass, i, abs(own));
    for (; k < pairs && integer(first, k) === i; k++) {
      const coupling = 0.5 * (trace(upper, k, size, leading) + trace(lower, k, size, leading));
      addDouble(strength, k, own < 0 ? coupling : -coupling);
      addDouble(coupled, i, abs(coupling));
      if (integer(second, k) < rows) addDouble(coupled, integer(second, k), abs(coupling));
    }
  }
}

/** Each row in turn takes its best free later neighbour. Returns the number of aggregates. */
export function matchPairs(
  aggregateOf: Indices,
  leastMerit: f64,
  strength: Doubles,
  mass: Doubles,
  coupled: Optional<Doubles>,
  dominant: f64,
  first: Indices,
  second: Indices,
  pairs: i32,
  rows: i32,
): i32 {
  for (let i = 0; i < rows; i++) {
    const isLeftOut = coupled !== 0 && double(mass, i) >= dominant * double(coupled, i);
    setInteger(aggregateOf, i, isLeftOut ? NO_AGGREGATE : UNMATCHED);
  }
  let count = 0;
  for (let i = 0, k = 0; i < rows; i++) {
    const isFree = integer(aggregateOf, i) === UNMATCHED;
    let partner = i;
    let best = leastMerit;
    for (; k < pairs && integer(first, k) === i; k++) {
      const j = integer(second, k);
      if (!isFree || j >= rows || integer(aggregateOf, j) !== UNMATCHED) continue;
      // A near tie goes to the first, which keeps aggregates regular on a regular mesh.
      const merit = double(strength, k) * (1 / double(mass, i) + 1 / double(mass, j));
      if (merit <= 1.01 * best) continue;
      best = merit;
      partner = j;
    }
    if (!isFree) continue;
    setInteger(aggregateOf, i, count);
    setInteger(aggregateOf, partner, count++);
  }
  return count;
}

/** Moves each row from its aggregate to the one that this has joined. */
export function joinAggregates(aggregateOf: Indices, joinedOf: Indices, rows: i32): void {
  for (let i = 0; i < rows; i++) {
    const I = integer(aggregateOf, i);
    if (I !== NO_AGGREGATE) setInteger(aggregateOf, i, integer(joinedOf, I));
  }
}

/** Renumbers the aggregates so that a slice holds those that were `stride` apart. */
export function interleave(aggregateOf: Indices, rows: i32, count: i32, stride: i32): void {
  const group = stride * <i32>HEIGHT;
  const whole = count - (count % group);
  for (let i = 0; i < rows; i++) {
    const I = integer(aggregateOf, i);
    if (I === NO_AGGREGATE || I >= whole) continue;
    const place = I % group;
    setInteger(aggregateOf, i, I - place + (place % stride) * <i32>HEIGHT + place / stride);
  }
}

/** Adds up the sizes of each block's diagonal entries. */
export function findMasses(
  mass: Doubles,
  diagonal: Reals,
  rows: i32,
  size: i32,
  leading: i32,
): void {
  for (let i = 0; i < rows; i++) {
    for (let c = leading; c < size; c++)
      addDouble(mass, i, abs(load<Real>(diagonal + bytesOf(i * size * size + c * (size + 1)))));
  }
}

/** Links the pairs whose lower end is each aggregate into a list, counted from 1. */
export function listPairsByAggregate(
  head: Indices,
  next: Indices,
  higher: Indices,
  slots: Indices,
  aggregateOf: Indices,
  haloOf: Optional<Indices>,
  first: Indices,
  second: Indices,
  pairs: i32,
  rows: i32,
): void {
  for (let k = pairs - 1; k >= 0; k--) {
    const j = integer(second, k);
    const I = integer(aggregateOf, integer(first, k));
    const J =
      j < rows ? integer(aggregateOf, j) : haloOf ? integer(haloOf, j - rows) : NO_AGGREGATE;
    if (min(I, J) === NO_AGGREGATE) setInteger(slots, k, DROPPED);
    else if (I === J) setInteger(slots, k, INSIDE);
    else {
      setInteger(slots, k, I < J ? 0 : 1);
      setInteger(higher, k, max(I, J));
      setInteger(next, k, integer(head, min(I, J)));
      setInteger(head, min(I, J), k + 1);
    }
  }
}

/** Merges each list's pairs that have the same higher end. Returns how many are left. */
export function numberCoarsePairs(
  slots: Indices,
  first: Indices,
  second: Indices,
  latestWith: Indices,
  head: Indices,
  next: Indices,
  higher: Indices,
  aggregates: i32,
): i32 {
  let found = 0;
  for (let I = 0; I < aggregates; I++) {
    const before = found;
    for (let k = integer(head, I) - 1; k >= 0; k = integer(next, k) - 1) {
      const J = integer(higher, k);
      if (integer(latestWith, J) <= before) {
        setInteger(first, found, I);
        setInteger(second, found, J);
        setInteger(latestWith, J, ++found);
      }
      setInteger(slots, k, integer(slots, k) + 2 * (integer(latestWith, J) - 1));
    }
  }
  return found;
}

/** Adds `width` numbers from each row to its aggregate's. */
export function addRows(
  sums: Reals,
  values: Reals,
  aggregateOf: Indices,
  rows: i32,
  width: i32,
): void {
  for (let i = 0; i < rows; i++) {
    const I = integer(aggregateOf, i);
    if (I >= 0) inline.always(addItem(sums, I, values, i, width));
  }
}

/** Adds each pair's entry to its coarse pair's or, if it lies inside one, to its aggregate's. */
export function addPairs(
  coarseDiagonal: Optional<Reals>,
  coarseUpper: Reals,
  coarseLower: Reals,
  upper: Reals,
  lower: Reals,
  slots: Indices,
  aggregateOf: Indices,
  first: Indices,
  pairs: i32,
  width: i32,
): void {
  for (let k = 0; k < pairs; k++) {
    const slot = integer(slots, k);
    if (slot >= 0) {
      inline.always(addItem(coarseUpper, slot >> 1, slot & 1 ? lower : upper, k, width));
      if (coarseLower !== coarseUpper)
        inline.always(addItem(coarseLower, slot >> 1, slot & 1 ? upper : lower, k, width));
    } else if (slot === INSIDE && coarseDiagonal) {
      const I = integer(aggregateOf, integer(first, k));
      inline.always(addItem(coarseDiagonal, I, upper, k, width));
      inline.always(addItem(coarseDiagonal, I, lower, k, width));
    }
  }
}
