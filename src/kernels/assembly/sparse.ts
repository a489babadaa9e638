// Products and triangular sweeps, on the layout of ./slices.ts.
import { accumulate, add, multiply, splat, subtract, total } from './lanes';
import { gather } from './slices';

function sliceProduct(slice: usize, start: usize, columns: usize, values: usize, x: usize): v128 {
  const first = load<u32>(start + 4 * slice);
  const end = values + 16 * load<u32>(start + 4 * slice, 4);
  let sum = splat(0);
  let column = columns + 4 * first;
  for (let slot = values + 16 * first; slot < end; slot += 16) {
    sum = add(sum, multiply(v128.load(slot), inline.always(gather(x, column))));
    column += 4;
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

export function incompletePivots(
  pivots: usize,
  diagonal: usize,
  upper: usize,
  lower: usize,
  lumping: f64,
  first: usize,
  second: usize,
  pairs: usize,
  rows: usize,
): void {
  memory.copy(diagonal, pivots, 8 * rows);
  for (let i: usize = 0, k: usize = 0; i < rows; i++) {
    // A pivot that vanishes or changes sign is rounding noise, or the matrix is no M-matrix.
    const own = load<f64>(diagonal + 8 * i);
    if (!(load<f64>(pivots + 8 * i) / own > 1e-10) && own !== 0) store<f64>(pivots + 8 * i, own);
    const inverse = 1 / load<f64>(pivots + 8 * i);

    let end = k;
    let rowSum: f64 = 0;
    let share = lumping;
    for (; end < pairs && load<usize>(first + 4 * end) === i; end++) {
      if (load<usize>(second + 4 * end) >= rows) continue;
      rowSum += load<f64>(upper + 8 * end);
      if (load<f64>(upper + 8 * end) * inverse > 0) share = 0;
    }
    for (; k < end; k++) {
      const j = load<usize>(second + 4 * k);
      if (j >= rows) continue;
      const fill = (1 - share) * load<f64>(upper + 8 * k) + share * rowSum;
      store<f64>(pivots + 8 * j, load<f64>(pivots + 8 * j) - load<f64>(lower + 8 * k) * inverse * fill);
    }
  }
}
