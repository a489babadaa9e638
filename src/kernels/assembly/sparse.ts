// Products and triangular sweeps, on the layout of ./slices.ts.
import { SINGLE, accumulate, add, multiply, splat, subtract, total } from './lanes';
import { LINE_BYTES, SLICE_BYTES, multiplySlice, passesOf } from './slices';

/** Scratch for two slices, in the page that the arena leaves to the kernels. */
const LOWER: usize = 1024;
const UPPER: usize = 1088;

/** Finishes a pack of the product, and returns it times x. */
function productPack(out: usize, x: usize, diagonal: usize, pack: usize): v128 {
  const own = v128.load(x + pack);
  const others = add(v128.load(LOWER + pack), v128.load(UPPER + pack));
  const product = add(multiply(v128.load(diagonal + pack), own), others);
  v128.store(out + pack, product);
  return multiply(product, own);
}

/** out = (D + L + U) x; returns out·x. */
export function sparseProduct(
  out: Reals,
  x: Reals,
  diagonal: Reals,
  lower: Bytes,
  upper: Bytes,
  slices: usize,
): f64 {
  let sum = f64x2.splat(0);
  for (let at: usize = 0; at < SLICE_BYTES * slices; at += SLICE_BYTES) {
    inline.always(multiplySlice(LOWER, lower, x));
    inline.always(multiplySlice(UPPER, upper, x));
    lower += LINE_BYTES;
    upper += LINE_BYTES;
    let squares = inline.always(productPack(out + at, x + at, diagonal + at, 0));
    squares = add(squares, inline.always(productPack(out + at, x + at, diagonal + at, 16)));
    if (!SINGLE) {
      squares = add(squares, inline.always(productPack(out + at, x + at, diagonal + at, 32)));
      squares = add(squares, inline.always(productPack(out + at, x + at, diagonal + at, 48)));
    }
    sum = accumulate(sum, squares);
  }
  return total(sum);
}

function trianglePack(
  out: usize,
  a: v128,
  diagonal: usize,
  x: usize,
  b: v128,
  y: usize,
  pack: usize,
): void {
  const own = multiply(v128.load(diagonal + pack), v128.load(x + pack));
  const product = add(own, v128.load(LOWER + pack));
  v128.store(out + pack, add(multiply(a, product), multiply(b, v128.load(y + pack))));
}

/** out = a (D + T) x + b y */
export function triangleProduct(
  out: Reals,
  a: f64,
  diagonal: Reals,
  triangle: Bytes,
  x: Reals,
  b: f64,
  y: Reals,
  slices: usize,
): void {
  const packA = splat(a);
  const packB = splat(b);
  for (let at: usize = 0; at < SLICE_BYTES * slices; at += SLICE_BYTES, triangle += LINE_BYTES) {
    inline.always(multiplySlice(LOWER, triangle, x));
    inline.always(trianglePack(out + at, packA, diagonal + at, x + at, packB, y + at, 0));
    inline.always(trianglePack(out + at, packA, diagonal + at, x + at, packB, y + at, 16));
    if (SINGLE) continue;
    inline.always(trianglePack(out + at, packA, diagonal + at, x + at, packB, y + at, 32));
    inline.always(trianglePack(out + at, packA, diagonal + at, x + at, packB, y + at, 48));
  }
}

// Rows of one slice may depend on each other. Each pass over the slice settles one more link of
// the longest such chain, so the sweeps are exact; a breadth-first order seldom needs two passes.

/** Two packs of out = P⁻¹ (weight b − L out). */
function forwardPacks(out: usize, weight: v128, b: usize, inverse: usize, pack: usize): void {
  const first = subtract(multiply(weight, v128.load(b + pack)), v128.load(LOWER + pack));
  const second = subtract(multiply(weight, v128.load(b + pack, 16)), v128.load(LOWER + pack, 16));
  v128.store(out + pack, multiply(v128.load(inverse + pack), first));
  v128.store(out + pack, multiply(v128.load(inverse + pack, 16), second), 16);
}

function clearPacks(two: usize): void {
  v128.store(two, splat(0));
  v128.store(two, splat(0), 16);
}

/** Solves (P + L) out = weight b for the pivots P. `out` is not `b`. */
export function forwardSweep(
  out: Reals,
  weight: f64,
  b: Reals,
  inversePivots: Reals,
  lower: Bytes,
  slices: usize,
): void {
  const weights = splat(weight);
  for (let at: usize = 0; at < SLICE_BYTES * slices; at += SLICE_BYTES, lower += LINE_BYTES) {
    // The slice may read itself, and an old NaN there would outlast the zeros of padding.
    inline.always(clearPacks(out + at));
    if (!SINGLE) inline.always(clearPacks(out + at + 32));
    let remaining = passesOf(lower);
    do {
      inline.always(multiplySlice(LOWER, lower, out));
      inline.always(forwardPacks(out + at, weights, b + at, inversePivots + at, 0));
      if (!SINGLE) inline.always(forwardPacks(out + at, weights, b + at, inversePivots + at, 32));
    } while (--remaining);
  }
}

/** Two packs of x = y − P⁻¹ U x. Returns them times b. */
function backwardPacks(x: usize, y: usize, b: usize, inverse: usize, pack: usize): v128 {
  const first = subtract(
    v128.load(y + pack),
    multiply(v128.load(inverse + pack), v128.load(UPPER + pack)),
  );
  const second = subtract(
    v128.load(y + pack, 16),
    multiply(v128.load(inverse + pack, 16), v128.load(UPPER + pack, 16)),
  );
  v128.store(x + pack, first);
  v128.store(x + pack, second, 16);
  return add(multiply(first, v128.load(b + pack)), multiply(second, v128.load(b + pack, 16)));
}

/** Solves (P + U) x' = P x in place; returns x'·b. */
export function backwardSweep(
  x: Reals,
  b: Reals,
  inversePivots: Reals,
  upper: Bytes,
  slices: usize,
): f64 {
  let sum = f64x2.splat(0);
  for (let slice = slices; slice-- > 0;) {
    const at = SLICE_BYTES * slice;
    const line = upper + LINE_BYTES * slice;
    let remaining = passesOf(line);
    // A second pass needs the values that the first overwrites.
    const y = remaining > 1 ? LOWER : x + at;
    for (let i: usize = 0; remaining > 1 && i < SLICE_BYTES; i += 16)
      v128.store(LOWER + i, v128.load(x + at + i));
    let products = splat(0);
    do {
      inline.always(multiplySlice(UPPER, line, x));
      products = inline.always(backwardPacks(x + at, y, b + at, inversePivots + at, 0));
      if (!SINGLE)
        products = add(
          products,
          inline.always(backwardPacks(x + at, y, b + at, inversePivots + at, 32)),
        );
    } while (--remaining);
    sum = accumulate(sum, products);
  }
  return total(sum);
}
