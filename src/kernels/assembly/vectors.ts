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

export function dot(x: usize, y: usize, count: usize): f64 {
  let sum = f64x2.splat(0);
  for (let i: usize = 0; i < packedBytes(count); i += 16) {
    sum = accumulate(sum, multiply(v128.load(x + i), v128.load(y + i)));
  }
  if (hasOddOne(count)) sum = withOddOne(sum, at(x, count - 1) * at(y, count - 1));
  return total(sum);
}

export function combine(out: usize, a: f64, x: usize, b: f64, y: usize, count: usize): void {
  const packA = splat(a);
  const packB = splat(b);
  for (let i: usize = 0; i < packedBytes(count); i += 16) {
    v128.store(out + i, add(multiply(packA, v128.load(x + i)), multiply(packB, v128.load(y + i))));
  }
  const last = count - 1;
  if (hasOddOne(count)) setOddOne(out, last, a * at(x, last) + b * at(y, last));
}

export function multiplyAndDot(out: usize, factor: usize, x: usize, count: usize): f64 {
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

export function descend(x: usize, r: usize, alpha: f64, p: usize, Ap: usize, count: usize): f64 {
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

export function addProduct(out: usize, scale: f64, factor: usize, x: usize, count: usize): void {
  const scales = splat(scale);
  for (let i: usize = 0; i < packedBytes(count); i += 16) {
    const product = multiply(v128.load(factor + i), v128.load(x + i));
    v128.store(out + i, add(v128.load(out + i), multiply(scales, product)));
  }
  const last = count - 1;
  if (hasOddOne(count))
    setOddOne(out, last, at(out, last) + scale * (at(factor, last) * at(x, last)));
}

export function multiplyAndAdd(
  out: usize,
  factor: usize,
  x: usize,
  weight: f64,
  y: usize,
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

export function clear(array: usize, bytes: usize): void {
  // Whole cache lines, since other kernels may have left a NaN in the padding.
  memory.fill(array, 0, (bytes + 63) & ~63);
}

export function copy(out: usize, x: usize, bytes: usize): void {
  for (let i: usize = 0; i < bytes; i += 16) v128.store(out + i, v128.load(x + i));
}

export function listFrom(places: usize, least: i32, values: usize, count: i32): i32 {
  let found = 0;
  for (let k = 0; k < count; k++) {
    if (load<i32>(values + 4 * k) < least) continue;
    if (places) store<i32>(places + 4 * found, k);
    found++;
  }
  return found;
}
