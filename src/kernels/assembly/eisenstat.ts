// The two halves of an iteration of conjugate gradients with incomplete Cholesky, on the layout of
// ./slices.ts. ../../linear/krylov/eisenstat.ts gives the method.
import { SINGLE, accumulate, add, multiply, splat, subtract, total } from './lanes';
import { LINE_BYTES, SLICE_BYTES, multiplySlice, passesOf } from './slices';

/** Scratch for two slices, in the page that the arena leaves to the kernels. */
const PRODUCT: usize = 1024;
const KEPT: usize = 1088;

function over(a: v128, b: v128): v128 {
  // The inverse pivots of the padding are zero.
  return v128.and(v128.div<Real>(a, b), v128.ne<Real>(b, splat(0)));
}

/** Sets p to y + β p, and clears t, which the slice may read. */
function beginDirection(t: usize, p: usize, beta: v128, y: usize, pack: usize): void {
  v128.store(p + pack, add(v128.load(y + pack), multiply(beta, v128.load(p + pack))));
  v128.store(t + pack, splat(0));
}

/** Returns t (D t + 2 U t). */
function endDirection(
  t: usize,
  rest: usize,
  p: usize,
  inverse: usize,
  diagonal: usize,
  pack: usize,
): v128 {
  const upper = v128.load(PRODUCT + pack);
  const factor = v128.load(inverse + pack);
  const own = subtract(v128.load(p + pack), multiply(factor, upper));
  const product = add(multiply(v128.load(diagonal + pack), own), upper);
  v128.store(t + pack, own);
  v128.store(rest + pack, subtract(product, over(own, factor)));
  return multiply(own, add(product, upper));
}

/** p = y + β p, t = (P + U)⁻¹ P p and rest = (D − P + U) t. Returns t·(D + L + U) t. */
export function sweepDirection(
  t: Reals,
  rest: Reals,
  p: Reals,
  beta: f64,
  y: Reals,
  inversePivots: Reals,
  diagonal: Reals,
  upper: Bytes,
  slices: usize,
): f64 {
  const betas = splat(beta);
  let sum = f64x2.splat(0);
  for (let slice = slices; slice-- > 0;) {
    const at = SLICE_BYTES * slice;
    const line = upper + LINE_BYTES * slice;
    inline.always(beginDirection(t + at, p + at, betas, y + at, 0));
    inline.always(beginDirection(t + at, p + at, betas, y + at, 16));
    if (!SINGLE) inline.always(beginDirection(t + at, p + at, betas, y + at, 32));
    if (!SINGLE) inline.always(beginDirection(t + at, p + at, betas, y + at, 48));
    let terms = splat(0);
    let remaining = passesOf(line);
    do {
      inline.always(multiplySlice(PRODUCT, line, t));
      terms = inline.always(
        endDirection(t + at, rest + at, p + at, inversePivots + at, diagonal + at, 0),
      );
      for (let pack: usize = 16; pack < SLICE_BYTES; pack += 16)
        terms = add(
          terms,
          inline.always(
            endDirection(t + at, rest + at, p + at, inversePivots + at, diagonal + at, pack),
          ),
        );
    } while (--remaining);
    sum = accumulate(sum, terms);
  }
  return total(sum);
}

/**
 * v ← (P + L)⁻¹ v, x += α t and y −= α (t + v). Returns y·P y.
 * Without t, it sets y = (P + L)⁻¹ v instead, and leaves v.
 */
export function sweepResidual(
  y: Reals,
  x: Optional<Reals>,
  v: Reals,
  alpha: f64,
  t: Optional<Reals>,
  inversePivots: Reals,
  lower: Bytes,
  slices: usize,
): f64 {
  const step = splat(alpha);
  const out = t ? v : y;
  let sum = f64x2.splat(0);
  for (let at: usize = 0; at < SLICE_BYTES * slices; at += SLICE_BYTES, lower += LINE_BYTES) {
    for (let pack: usize = 0; pack < SLICE_BYTES; pack += 16) {
      v128.store(KEPT + pack, v128.load(v + at + pack));
      v128.store(out + at + pack, splat(0));
    }
    let remaining = passesOf(lower);
    do {
      inline.always(multiplySlice(PRODUCT, lower, out));
      for (let pack: usize = 0; pack < SLICE_BYTES; pack += 16) {
        const left = subtract(v128.load(KEPT + pack), v128.load(PRODUCT + pack));
        v128.store(out + at + pack, multiply(v128.load(inversePivots + at + pack), left));
      }
    } while (--remaining);
    let terms = splat(0);
    for (let i = at; i < at + SLICE_BYTES; i += 16) {
      let own = v128.load(y + i);
      if (t) {
        const direction = v128.load(t + i);
        own = subtract(own, multiply(step, add(direction, v128.load(v + i))));
        v128.store(y + i, own);
        v128.store(x + i, add(v128.load(x + i), multiply(step, direction)));
      }
      terms = add(terms, over(multiply(own, own), v128.load(inversePivots + i)));
    }
    sum = accumulate(sum, terms);
  }
  return total(sum);
}
