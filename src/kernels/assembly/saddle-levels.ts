// What a multigrid level of velocity and pressure needs beyond sums. The pressure ends each block.
import { addDouble, addReal, double, integer, setDouble } from './items';
import { bytesOf } from './lanes';

function pressureCoupling(upper: usize, k: i32, size: i32): f64 {
  return abs(<f64>load<Real>(upper + bytesOf((k + 1) * size * size - 1)));
}

/**
 * Into zeroed arrays, from the pressure's couplings. `shapes` has four numbers an aggregate, and
 * starts with its length in rows and its mean coupling inside. `sums` has each coarse pair's sum
 * of fine couplings, and their count.
 */
export function measureAggregates(
  shapes: Doubles,
  sums: Doubles,
  upper: Reals,
  slots: Indices,
  aggregateOf: Indices,
  aggregates: i32,
  first: Indices,
  second: Indices,
  pairs: i32,
  rows: i32,
  size: i32,
): void {
  // Until the end, each aggregate has its couplings inside, their count, those outside and its rows.
  for (let i = 0; i < rows; i++)
    if (integer(aggregateOf, i) >= 0) addDouble(shapes, 4 * integer(aggregateOf, i) + 3, 1);
  for (let k = 0; k < pairs; k++) {
    const I = integer(aggregateOf, integer(first, k));
    const J = integer(second, k) < rows ? integer(aggregateOf, integer(second, k)) : -1;
    const coupling = pressureCoupling(upper, k, size);
    if (I >= 0 && I === J) {
      addDouble(shapes, 4 * I, coupling);
      addDouble(shapes, 4 * I + 1, 1);
      continue;
    }
    if (I >= 0) addDouble(shapes, 4 * I + 2, coupling);
    if (J >= 0) addDouble(shapes, 4 * J + 2, coupling);
    const slot = integer(slots, k);
    if (slot < 0) continue;
    addDouble(sums, slot & ~1, coupling);
    addDouble(sums, slot | 1, 1);
  }
  for (let I = 0; I < aggregates; I++) {
    const inside = double(shapes, 4 * I);
    const length = min(double(shapes, 4 * I + 3), 1 + (2 * inside) / double(shapes, 4 * I + 2));
    setDouble(shapes, 4 * I, inside > 0 ? length : 1);
    setDouble(shapes, 4 * I + 1, inside > 0 ? inside / double(shapes, 4 * I + 1) : 1);
  }
}

/** The length of an aggregate, in fine cells, in the direction of a coupling. */
function lengthAlong(shapes: usize, I: i32, coupling: f64): f64 {
  return 1 + (double(shapes, 4 * I) - 1) * min(1, coupling / double(shapes, 4 * I + 1));
}

/** The power 3/4 of a ratio of lengths. With the whole ratio, deep cycles diverge. */
function shed(ratio: f64): f64 {
  return sqrt(ratio * sqrt(ratio));
}

/** Turns those sums into the factors of each coarse pair, and sets that of each row's walls. */
export function findScalings(
  factors: Doubles,
  walls: Doubles,
  shapes: Doubles,
  strong: f64,
  first: Indices,
  second: Indices,
  pairs: i32,
  rows: i32,
): void {
  for (let k = 0; k < pairs; k++) {
    const I = integer(first, k);
    const J = integer(second, k);
    const coupling = double(factors, 2 * k) / (strong * double(factors, 2 * k + 1));
    const length = 0.5 * (lengthAlong(shapes, I, coupling) + lengthAlong(shapes, J, coupling));
    const longest = 0.5 * (double(shapes, 4 * I) + double(shapes, 4 * J));
    setDouble(factors, 2 * k, 1 / shed(length));
    setDouble(factors, 2 * k + 1, shed(longest / length));
  }
  for (let I = 0; I < rows; I++) setDouble(walls, I, 1 / shed(double(shapes, 4 * I)));
}

/** Changes a pair's entry c both ways, and keeps the sums of its rows. `other` is −1 in the halo. */
function shiftCoupling(
  diagonal: usize,
  upper: usize,
  lower: usize,
  change: Real,
  entry: i32,
  own: i32,
  other: i32,
): void {
  addReal(upper, entry, change);
  addReal(lower, entry, change);
  addReal(diagonal, own, -change);
  if (other >= 0) addReal(diagonal, other, -change);
}

/** Scales each unknown's symmetric couplings, keeping the row sums, and the friction on walls. */
export function rediscretise(
  diagonal: Reals,
  upper: Reals,
  lower: Reals,
  walls: Reals,
  pairFactors: Doubles,
  wallFactors: Doubles,
  dimensions: i32,
  first: Indices,
  second: Indices,
  pairs: i32,
  rows: i32,
  size: i32,
): void {
  const area = size * size;
  for (let k = 0; k < pairs; k++) {
    const j = integer(second, k);
    for (let c = 0; c < area; c += size + 1) {
      const forward = load<Real>(upper + bytesOf(area * k + c));
      const backward = load<Real>(lower + bytesOf(area * k + c));
      const factor = double(pairFactors, c < area - 1 ? 2 * k : 2 * k + 1);
      // What the two have in common is diffusion, and the rest is upwinded convection.
      const change = <Real>(factor - 1) * min<Real>(0, max(forward, backward));
      const own = area * integer(first, k) + c;
      shiftCoupling(
        diagonal,
        upper,
        lower,
        change,
        area * k + c,
        own,
        j < rows ? area * j + c : -1,
      );
    }
  }
  for (let i = 0; i < rows; i++) {
    const change = <Real>(double(wallFactors, i) - 1) * load<Real>(walls + bytesOf(i));
    addReal(walls, i, change);
    for (let axis = 0; axis < dimensions; axis++)
      addReal(diagonal, area * i + axis * (size + 1), change);
  }
}

/**
 * Sets a share that rises from 0 to 1 as a row's third pressure coupling falls from `weak` times
 * its strongest to nothing. `scratch` is three zeros a row.
 */
export function findLineRows(
  shares: Doubles,
  scratch: Doubles,
  upper: Reals,
  weak: f64,
  first: Indices,
  second: Indices,
  pairs: i32,
  rows: i32,
  size: i32,
): void {
  // The scratch holds each row's three strongest couplings, in falling order.
  for (let end = 0; end < 2 * pairs; end++) {
    const i = integer(end & 1 ? second : first, end >> 1);
    let coupling = pressureCoupling(upper, end >> 1, size);
    for (let place = 3 * i; i < rows && place < 3 * i + 3; place++) {
      const held = double(scratch, place);
      if (coupling <= held) continue;
      setDouble(scratch, place, coupling);
      coupling = held;
    }
  }
  for (let i = 0; i < rows; i++) {
    const across = double(scratch, double(scratch, 3 * i + 2) > 0 ? 3 * i + 2 : 3 * i + 1);
    setDouble(shares, i, across > 0 ? max(0, 1 - across / (weak * double(scratch, 3 * i))) : 0);
  }
}

/** Multiplies each block's last entry by 1 + `most` times its share. */
export function raiseLastEntries(
  blocks: Reals,
  most: f64,
  shares: Doubles,
  rows: i32,
  size: i32,
): void {
  for (let i = 0; i < rows; i++) {
    const entry = blocks + bytesOf((i + 1) * size * size - 1);
    store<Real>(entry, load<Real>(entry) * <Real>(1 + most * double(shares, i)));
  }
}
