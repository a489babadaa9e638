// Sliced ELLPACK: a slice is LANES rows, and each of its slots holds one entry of every row.
// Slice s has the slots start[s] up to start[s + 1]. Columns are byte offsets into a vector.
import { LANES, SINGLE, accumulate, add, multiply, splat, subtract, total } from './lanes';

function gather(x: usize, columns: usize): v128 {
  if (SINGLE) {
    let pack = v128.load32_zero(x + load<u32>(columns));
    pack = v128.load32_lane(x + load<u32>(columns, 4), pack, 1);
    pack = v128.load32_lane(x + load<u32>(columns, 8), pack, 2);
    return v128.load32_lane(x + load<u32>(columns, 12), pack, 3);
  }
  const pack = v128.load64_zero(x + load<u32>(columns));
  return v128.load64_lane(x + load<u32>(columns, 4), pack, 1);
}

function sliceProduct(slice: usize, start: usize, columns: usize, values: usize, x: usize): v128 {
  const end = load<u32>(start + 4 * slice, 4);
  let sum = splat(0);
  for (let slot = load<u32>(start + 4 * slice); slot < end; slot++) {
    const neighbours = inline.always(gather(x, columns + 4 * LANES * slot));
    sum = add(sum, multiply(v128.load(values + 16 * slot), neighbours));
  }
  return sum;
}

export function sparseProduct(
  out: usize,
  x: usize,
  diagonal: usize,
  lowerStart: usize,
  lowerColumns: usize,
  lowerValues: usize,
  upperStart: usize,
  upperColumns: usize,
  upperValues: usize,
  slices: usize,
): f64 {
  let sum = f64x2.splat(0);
  for (let slice: usize = 0; slice < slices; slice++) {
    const own = v128.load(x + 16 * slice);
    const lower = inline.always(sliceProduct(slice, lowerStart, lowerColumns, lowerValues, x));
    const upper = inline.always(sliceProduct(slice, upperStart, upperColumns, upperValues, x));
    const product = add(multiply(v128.load(diagonal + 16 * slice), own), add(lower, upper));
    v128.store(out + 16 * slice, product);
    sum = accumulate(sum, multiply(product, own));
  }
  return total(sum);
}

export function addHaloProduct(
  out: usize,
  x: usize,
  halo: usize,
  rows: usize,
  columns: usize,
  values: usize,
  count: usize,
): f64 {
  let sum: f64 = 0;
  for (let k: usize = 0; k < count; k++) {
    const row = load<u32>(rows + 4 * k) * sizeof<Real>();
    const column = load<u32>(columns + 4 * k) * sizeof<Real>();
    const product = load<Real>(values + k * sizeof<Real>()) * load<Real>(halo + column);
    store<Real>(out + row, load<Real>(out + row) + product);
    sum += <f64>(product * load<Real>(x + row));
  }
  return sum;
}

// Rows of one slice may depend on each other. Each pass over the slice settles one more link of
// the longest such chain, so the sweeps are exact; a breadth-first order seldom needs two passes.

export function forwardSweep(
  out: usize,
  b: usize,
  inversePivots: usize,
  start: usize,
  columns: usize,
  values: usize,
  passes: usize,
  slices: usize,
): void {
  for (let slice: usize = 0; slice < slices; slice++) {
    const right = v128.load(b + 16 * slice);
    const inverse = v128.load(inversePivots + 16 * slice);
    let remaining: u32 = load<u8>(passes + slice);
    do {
      const known = inline.always(sliceProduct(slice, start, columns, values, out));
      v128.store(out + 16 * slice, multiply(inverse, subtract(right, known)));
    } while (--remaining);
  }
}

export function backwardSweep(
  x: usize,
  b: usize,
  inversePivots: usize,
  start: usize,
  columns: usize,
  values: usize,
  passes: usize,
  slices: usize,
): f64 {
  let sum = f64x2.splat(0);
  for (let slice = slices; slice-- > 0;) {
    const right = v128.load(x + 16 * slice);
    const inverse = v128.load(inversePivots + 16 * slice);
    let remaining: u32 = load<u8>(passes + slice);
    let result: v128;
    do {
      const known = inline.always(sliceProduct(slice, start, columns, values, x));
      result = subtract(right, multiply(inverse, known));
      v128.store(x + 16 * slice, result);
    } while (--remaining);
    sum = accumulate(sum, multiply(result, v128.load(b + 16 * slice)));
  }
  return total(sum);
}
