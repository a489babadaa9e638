// A pack is one SIMD register of Reals: four in single precision, two in double.

export const SINGLE = sizeof<Real>() === 4;
export const LANES: usize = 16 / sizeof<Real>();

export function bytesOf(count: usize): usize {
  return count * sizeof<Real>();
}

export function real(array: usize, i: usize): Real {
  return load<Real>(array + bytesOf(i));
}

export function setReal(array: usize, i: usize, value: f64): void {
  store<Real>(array + bytesOf(i), <Real>value);
}

export function splat(value: f64): v128 {
  return v128.splat<Real>(<Real>value);
}

export function add(a: v128, b: v128): v128 {
  return v128.add<Real>(a, b);
}

export function subtract(a: v128, b: v128): v128 {
  return v128.sub<Real>(a, b);
}

export function multiply(a: v128, b: v128): v128 {
  return v128.mul<Real>(a, b);
}

function lowHalf(pack: v128): v128 {
  return f64x2.promote_low_f32x4(pack);
}

function highHalf(pack: v128): v128 {
  return f64x2.promote_low_f32x4(v128.shuffle<f64>(pack, pack, 1, 1));
}

/** Adds a pack to a running sum, which is two doubles in either precision. */
export function accumulate(sum: v128, pack: v128): v128 {
  return f64x2.add(sum, SINGLE ? f64x2.add(lowHalf(pack), highHalf(pack)) : pack);
}

export function total(sum: v128): f64 {
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

/** Two Reals, as doubles. */
export function loadPair(at: usize): v128 {
  return SINGLE ? lowHalf(v128.load64_zero(at)) : v128.load(at);
}

export function storePair(at: usize, pair: v128): void {
  if (SINGLE) v128.store64_lane(at, f32x4.demote_f64x2_zero(pair), 0);
  else v128.store(at, pair);
}

/** Four doubles as singles. */
export function narrowed(low: v128, high: v128): v128 {
  return v128.shuffle<f64>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2);
}
