import { at, set } from './access';
import { SINGLE, accumulate, add, bytesOf, multiply, splat, subtract, total } from './lanes';

// Doubles may be a field's, in which a halo cell or a boundary face follows the last entry. So an
// odd one out is taken alone. Singles are always a solver's, and run on into their padding.

function hasOddOne(count: usize): bool {
  return !SINGLE && (count & 1) === 1;
}

function packedBytes(count: usize): usize {
  return bytesOf(SINGLE ? count : count & ~1);
}

function setOddOne(out: usize, i: usize, value: f64): void {
  set(out, i, value);
  // In a solver's vector, a failed solve may have left a NaN in the padding.
  if (!isFinite(at(out, i + 1))) set(out, i + 1, 0);
}

function withOddOne(sum: v128, term: f64): v128 {
  return f64x2.replace_lane(sum, 0, f64x2.extract_lane(sum, 0) + term);
}

export function dot(x: Reals, y: Reals, count: usize): f64 {
  let sum = f64x2.splat(0);
  for (let i: usize = 0; i < packedBytes(count); i += 16) {
    sum = accumulate(sum, multiply(v128.load(x + i), v128.load(y + i)));
  }
  if (hasOddOne(count)) sum = withOddOne(sum, at(x, count - 1) * at(y, count - 1));
  return total(sum);
}

/** out = [u·v, u·w, v·v, v·w, w·w], in one pass. The vectors are a solver's. */
export function dotPairs(out: Doubles, u: Reals, v: Reals, w: Reals, count: usize): void {
  let uv = f64x2.splat(0);
  let uw = uv;
  let vv = uv;
  let vw = uv;
  let ww = uv;
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const first = v128.load(u + i);
    const second = v128.load(v + i);
    const third = v128.load(w + i);
    uv = accumulate(uv, multiply(first, second));
    uw = accumulate(uw, multiply(first, third));
    vv = accumulate(vv, multiply(second, second));
    vw = accumulate(vw, multiply(second, third));
    ww = accumulate(ww, multiply(third, third));
  }
  set(out, 0, total(uv));
  set(out, 1, total(uw));
  set(out, 2, total(vv));
  set(out, 3, total(vw));
  set(out, 4, total(ww));
}

/** out = a x + b y */
export function combine(out: Reals, a: f64, x: Reals, b: f64, y: Reals, count: usize): void {
  const packA = splat(a);
  const packB = splat(b);
  for (let i: usize = 0; i < packedBytes(count); i += 16) {
    v128.store(out + i, add(multiply(packA, v128.load(x + i)), multiply(packB, v128.load(y + i))));
  }
  const last = count - 1;
  if (hasOddOne(count)) setOddOne(out, last, a * at(x, last) + b * at(y, last));
}

/** out = factor x, entry by entry; returns out·x. */
export function multiplyAndDot(out: Reals, factor: Reals, x: Reals, count: usize): f64 {
  let sum = f64x2.splat(0);
  for (let i: usize = 0; i < packedBytes(count); i += 16) {
    const value = v128.load(x + i);
    const product = multiply(v128.load(factor + i), value);
    v128.store(out + i, product);
    sum = accumulate(sum, multiply(product, value));
  }
  if (hasOddOne(count)) {
    const value = at(x, count - 1);
    const product = at(factor, count - 1) * value;
    setOddOne(out, count - 1, product);
    sum = withOddOne(sum, product * value);
  }
  return total(sum);
}

/** x += α p and r −= α Ap; returns r·r. */
export function descend(x: Reals, r: Reals, alpha: f64, p: Reals, Ap: Reals, count: usize): f64 {
  const step = splat(alpha);
  let sum = f64x2.splat(0);
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    v128.store(x + i, add(v128.load(x + i), multiply(step, v128.load(p + i))));
    const residual = subtract(v128.load(r + i), multiply(step, v128.load(Ap + i)));
    v128.store(r + i, residual);
    sum = accumulate(sum, multiply(residual, residual));
  }
  return total(sum);
}

/** out += scale factor x, entry by entry. */
export function addProduct(out: Reals, scale: f64, factor: Reals, x: Reals, count: usize): void {
  const scales = splat(scale);
  for (let i: usize = 0; i < packedBytes(count); i += 16) {
    const product = multiply(v128.load(factor + i), v128.load(x + i));
    v128.store(out + i, add(v128.load(out + i), multiply(scales, product)));
  }
  const last = count - 1;
  if (hasOddOne(count))
    setOddOne(out, last, at(out, last) + scale * (at(factor, last) * at(x, last)));
}

/** out = factor x + weight y, entry by entry. */
export function multiplyAndAdd(
  out: Reals,
  factor: Reals,
  x: Reals,
  weight: f64,
  y: Reals,
  count: usize,
): void {
  const weights = splat(weight);
  for (let i: usize = 0; i < packedBytes(count); i += 16) {
    const product = multiply(v128.load(factor + i), v128.load(x + i));
    v128.store(out + i, add(product, multiply(weights, v128.load(y + i))));
  }
  const last = count - 1;
  if (hasOddOne(count)) setOddOne(out, last, at(factor, last) * at(x, last) + weight * at(y, last));
}

// A typed array's own fill and set go entry by entry over shared memory; these are much faster.

/** Runs on to the end of the last cache line. */
export function clear(array: AnyArray, bytes: usize): void {
  // Whole cache lines, since other kernels may have left a NaN in the padding.
  memory.fill(array, 0, (bytes + 63) & ~63);
}

export function copy(out: Reals, x: Reals, bytes: usize): void {
  for (let i: usize = 0; i < bytes; i += 16) v128.store(out + i, v128.load(x + i));
}

/** Counts the values from `least` upwards, and lists their places if asked. */
export function listFrom(places: Optional<Indices>, least: i32, values: Indices, count: i32): i32 {
  let found = 0;
  for (let k = 0; k < count; k++) {
    if (load<i32>(values + 4 * k) < least) continue;
    if (places) store<i32>(places + 4 * found, k);
    found++;
  }
  return found;
}
