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

export function triangleProduct(
  out: usize,
  x: usize,
  start: usize,
  columns: usize,
  values: usize,
  slices: usize,
): void {
  for (let slice: usize = 0; slice < slices; slice++) {
    v128.store(out + 16 * slice, inline.always(sliceProduct(slice, start, columns, values, x)));
  }
}

export function incompletePivots(
  inverse: usize,
  diagonal: usize,
  relaxation: f64,
  scales: usize,
  upperSums: usize,
  start: usize,
  columns: usize,
  values: usize,
  passes: usize,
  slices: usize,
): void {
  const zero = splat(0);
  for (let slice: usize = 0; slice < slices; slice++) {
    const own = v128.load(diagonal + 16 * slice);
    const lumping = multiply(splat(relaxation), v128.load(scales + 16 * slice));
    let remaining: u32 = load<u8>(passes + slice);
    do {
      let pivot = own;
      for (
        let slot = load<u32>(start + 4 * slice);
        slot < load<u32>(start + 4 * slice, 4);
        slot++
      ) {
        const column = columns + 4 * slot;
        const entry = v128.load(values + 16 * slot);
        const lumped = multiply(lumping, gather(upperSums, column));
        const fill = add(multiply(splat(1 - relaxation), entry), lumped);
        pivot = subtract(pivot, multiply(multiply(entry, fill), gather(inverse, column)));
      }
      // A vanishing pivot is rounding noise, or the matrix is no M-matrix: Jacobi's is safe.
      pivot = v128.bitselect(pivot, own, v128.gt<Real>(pivot, multiply(splat(1e-6), own)));
      const isRow = v128.ne<Real>(own, zero);
      v128.store(inverse + 16 * slice, v128.and(isRow, v128.div<Real>(splat(1), pivot)));
    } while (--remaining);
  }
}
