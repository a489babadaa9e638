// Elementary functions of two numbers at once, which compiled formulas call. They are good to a few
// units in the last place, and use no table, since this module has no memory of its own.

function splat(value: f64): v128 {
  return f64x2.splat(value);
}

/** ln 2 in two parts, the first of which has an exact product with any exponent. */
const LN2_HIGH: f64 = 0.6931471803691238;
const LN2_LOW: f64 = 1.9082149292705877e-10;
/** 2⁵². A whole number that is added to it shows in the lowest bits. */
const SHIFTER: f64 = 4503599627370496;

/** e^x = 2^n e^r for |r| ≤ ½ ln 2. It levels off at the ends of the range of doubles. */
export function expPair(pair: v128): v128 {
  const x = f64x2.min(f64x2.max(pair, splat(-708)), splat(709));
  const n = f64x2.nearest(f64x2.mul(x, splat(Math.LOG2E)));
  const r = f64x2.sub(f64x2.sub(x, f64x2.mul(n, splat(LN2_HIGH))), f64x2.mul(n, splat(LN2_LOW)));
  const square = f64x2.mul(r, r);
  // The Padé approximant of degree 6 is (even + odd) / (even − odd).
  let even = f64x2.add(f64x2.mul(square, splat(1.0 / 665280)), splat(1.0 / 792));
  even = f64x2.add(f64x2.mul(square, even), splat(5.0 / 44));
  even = f64x2.add(f64x2.mul(square, even), splat(1));
  let odd = f64x2.add(f64x2.mul(square, splat(1.0 / 15840)), splat(1.0 / 66));
  odd = f64x2.mul(r, f64x2.add(f64x2.mul(square, odd), splat(0.5)));
  const power = i64x2.shl(f64x2.add(n, splat(SHIFTER + 1023)), 52);
  return f64x2.mul(f64x2.div(f64x2.add(even, odd), f64x2.sub(even, odd)), power);
}

/** ln x = n ln 2 + 2 artanh s, where x = 2^n m and s = (m − 1)/(m + 1). It is about −709 at 0. */
export function logPair(x: v128): v128 {
  const biased = i64x2.shr_u(f64x2.mul(x, splat(Math.SQRT2)), 52);
  const n = f64x2.sub(v128.or(biased, splat(SHIFTER)), splat(SHIFTER + 1023));
  const m = i64x2.sub(x, i64x2.shl(i64x2.sub(biased, i64x2.splat(1023)), 52));
  const s = f64x2.div(f64x2.sub(m, splat(1)), f64x2.add(m, splat(1)));
  const square = f64x2.mul(s, s);
  let series = splat(2.0 / 19);
  series = f64x2.add(f64x2.mul(square, series), splat(2.0 / 17));
  series = f64x2.add(f64x2.mul(square, series), splat(2.0 / 15));
  series = f64x2.add(f64x2.mul(square, series), splat(2.0 / 13));
  series = f64x2.add(f64x2.mul(square, series), splat(2.0 / 11));
  series = f64x2.add(f64x2.mul(square, series), splat(2.0 / 9));
  series = f64x2.add(f64x2.mul(square, series), splat(2.0 / 7));
  series = f64x2.add(f64x2.mul(square, series), splat(2.0 / 5));
  series = f64x2.add(f64x2.mul(square, series), splat(2.0 / 3));
  series = f64x2.add(f64x2.mul(square, series), splat(2));
  const result = f64x2.add(f64x2.mul(n, splat(Math.LN2)), f64x2.mul(s, series));
  return v128.bitselect(result, splat(NaN), f64x2.ge(x, splat(0)));
}

/** Its error is absolute, so a small result has fewer digits. */
export function tanhPair(x: v128): v128 {
  const growth = f64x2.add(expPair(f64x2.add(x, x)), splat(1));
  return f64x2.sub(splat(1), f64x2.div(splat(2), growth));
}
