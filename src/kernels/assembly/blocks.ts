// Block-sparse matrices. Blocks are `size` by `size`, stored column by column, one for each pair.
// Row i has the pairs from start[i], whose other rows are in `second`. Lower blocks are taken in
// that order too, and sent ahead to their rows, so that every matrix is read straight through.
//
// A pack holds some rows of a column. It may run on past the column's end, and is cut when stored.
import { index } from './access';
import { LANES, SINGLE, add, bytesOf, multiply, splat, subtract } from './lanes';
import { clear } from './vectors';

/** Scratch for a vector, in the page that the arena leaves to the kernels. */
export const REST: usize = 2048;

function addColumn(sum: v128, column: usize, x: usize): v128 {
  return add(sum, multiply(v128.load(column), v128.load_splat<Real>(x)));
}

/** B x, for the rows of one pack. `width` is a column's length in bytes. */
export function timesBlock(block: usize, x: usize, width: usize): v128 {
  let part = multiply(v128.load(block), v128.load_splat<Real>(x));
  part = addColumn(part, block + width, x + bytesOf(1));
  if (width > bytesOf(2)) part = addColumn(part, block + 2 * width, x + bytesOf(2));
  if (width > bytesOf(3)) part = addColumn(part, block + 3 * width, x + bytesOf(3));
  if (width > bytesOf(4)) part = addColumn(part, block + 4 * width, x + bytesOf(4));
  for (let j: usize = 5; bytesOf(j) < width; j++)
    part = addColumn(part, block + j * width, x + bytesOf(j));
  return part;
}

export function storeRows(at: usize, pack: v128, bytes: usize): void {
  if (bytes >= 16) v128.store(at, pack);
  else if (SINGLE && bytes === 4) v128.store32_lane(at, pack, 0);
  else {
    v128.store64_lane(at, pack, 0);
    if (SINGLE && bytes === 12) v128.store32_lane(at, pack, 2, 8);
  }
}

/** In the pieces that `storeRows` wrote, or the load would wait for them to reach the cache. */
export function loadRows(at: usize, bytes: usize): v128 {
  if (bytes >= 16) return v128.load(at);
  if (SINGLE && bytes === 4) return v128.load32_zero(at);
  const front = v128.load64_zero(at);
  return SINGLE && bytes === 12 ? v128.load32_lane(at, front, 2, 8) : front;
}

/** out_j += sign L_ji x_i for the pairs of row i, without the halo's rows. */
function sendAhead(
  out: usize,
  sign: i32,
  i: usize,
  lower: usize,
  x: usize,
  start: usize,
  second: usize,
  rows: usize,
  size: usize,
): void {
  const width = bytesOf(size);
  for (let k = index(start, i), end = index(start, i + 1); k < end; k++) {
    const j = index(second, k);
    if (j >= rows) continue;
    let pack: usize = 0;
    do {
      const row = out + j * width + pack;
      const before = inline.always(loadRows(row, width - pack));
      const term = inline.always(timesBlock(lower + k * size * width + pack, x + i * width, width));
      inline.always(
        storeRows(row, sign > 0 ? add(before, term) : subtract(before, term), width - pack),
      );
    } while (size > LANES && (pack += 16) < width);
  }
}

/** Σ U_ij x_j for one pack of row i, without the halo's columns. `upper` points at that pack. */
function upperSum(
  i: usize,
  upper: usize,
  x: usize,
  start: usize,
  second: usize,
  rows: usize,
  size: usize,
): v128 {
  const width = bytesOf(size);
  let sum = splat(0);
  for (let k = index(start, i), end = index(start, i + 1); k < end; k++) {
    const j = index(second, k);
    if (j < rows)
      sum = add(sum, inline.always(timesBlock(upper + k * size * width, x + j * width, width)));
  }
  return sum;
}

/** out = start + B x, for one whole block. `out` is not x. */
export function multiplyBlock(
  out: usize,
  start: usize,
  block: usize,
  x: usize,
  width: usize,
): void {
  for (let pack: usize = 0; pack < width; pack += 16) {
    let sum = inline.always(timesBlock(block + pack, x, width));
    if (start) sum = add(sum, inline.always(loadRows(start + pack, width - pack)));
    inline.always(storeRows(out + pack, sum, width - pack));
  }
}

/** The first pair of each row, and then the count of all. */
export function findRowStarts(start: Indices, first: Indices, pairs: usize, rows: usize): void {
  for (let i: usize = 0, k: usize = 0; i <= rows; i++) {
    while (k < pairs && index(first, k) < i) k++;
    store<usize>(start + 4 * i, k);
  }
}

function productOfSize(
  out: usize,
  x: usize,
  diagonal: usize,
  lower: usize,
  upper: usize,
  start: usize,
  second: usize,
  rows: usize,
  size: usize,
): void {
  const width = bytesOf(size);
  clear(out, rows * width);
  for (let i: usize = 0; i < rows; i++) {
    let pack: usize = 0;
    do {
      const row = out + i * width + pack;
      const own = inline.always(
        timesBlock(diagonal + i * size * width + pack, x + i * width, width),
      );
      const others = inline.always(upperSum(i, upper + pack, x, start, second, rows, size));
      inline.always(
        storeRows(
          row,
          add(add(own, others), inline.always(loadRows(row, width - pack))),
          width - pack,
        ),
      );
    } while (size > LANES && (pack += 16) < width);
    inline.always(sendAhead(out, 1, i, lower, x, start, second, rows, size));
  }
}

function forwardOfSize(
  x: usize,
  inverse: usize,
  lower: usize,
  start: usize,
  second: usize,
  rows: usize,
  size: usize,
): void {
  const width = bytesOf(size);
  for (let i: usize = 0; i < rows; i++) {
    // One pack is read whole before it is written.
    const rest = size > LANES ? REST : x + i * width;
    if (size > LANES)
      for (let pack: usize = 0; pack < width; pack += 16)
        v128.store(REST + pack, v128.load(x + i * width + pack));
    inline.always(multiplyBlock(x + i * width, 0, inverse + i * size * width, rest, width));
    inline.always(sendAhead(x, -1, i, lower, x, start, second, rows, size));
  }
}

function backwardOfSize(
  x: usize,
  inverse: usize,
  upper: usize,
  start: usize,
  second: usize,
  rows: usize,
  size: usize,
): void {
  const width = bytesOf(size);
  for (let i = rows; i-- > 0;) {
    let pack: usize = 0;
    do {
      v128.store(
        REST + pack,
        v128.neg<Real>(inline.always(upperSum(i, upper + pack, x, start, second, rows, size))),
      );
    } while (size > LANES && (pack += 16) < width);
    inline.always(
      multiplyBlock(x + i * width, x + i * width, inverse + i * size * width, REST, width),
    );
  }
}

// Flows in two and three dimensions have blocks of 3 and 4, and two phases in two have 5. The loops
// unroll once that is known.

/** out = (D + L + U) x */
export function blockProduct(
  out: Reals,
  x: Reals,
  D: Reals,
  L: Reals,
  U: Reals,
  start: Indices,
  second: Indices,
  rows: usize,
  size: usize,
): void {
  if (size === 3) inline.always(productOfSize(out, x, D, L, U, start, second, rows, 3));
  else if (size === 4) inline.always(productOfSize(out, x, D, L, U, start, second, rows, 4));
  else if (SINGLE && size === 5)
    inline.always(productOfSize(out, x, D, L, U, start, second, rows, 5));
  else productOfSize(out, x, D, L, U, start, second, rows, size);
}

/** Solves (P + L) x' = x in place, for the pivots P. */
export function forwardBlockSweep(
  x: Reals,
  inverse: Reals,
  L: Reals,
  start: Indices,
  second: Indices,
  rows: usize,
  size: usize,
): void {
  if (size === 3) inline.always(forwardOfSize(x, inverse, L, start, second, rows, 3));
  else if (size === 4) inline.always(forwardOfSize(x, inverse, L, start, second, rows, 4));
  else if (SINGLE && size === 5)
    inline.always(forwardOfSize(x, inverse, L, start, second, rows, 5));
  else forwardOfSize(x, inverse, L, start, second, rows, size);
}

/** Solves (P + U) x' = P x in place. */
export function backwardBlockSweep(
  x: Reals,
  inverse: Reals,
  U: Reals,
  start: Indices,
  second: Indices,
  rows: usize,
  size: usize,
): void {
  if (size === 3) inline.always(backwardOfSize(x, inverse, U, start, second, rows, 3));
  else if (size === 4) inline.always(backwardOfSize(x, inverse, U, start, second, rows, 4));
  else if (SINGLE && size === 5)
    inline.always(backwardOfSize(x, inverse, U, start, second, rows, 5));
  else backwardOfSize(x, inverse, U, start, second, rows, size);
}

/** out = blocks x, row by row. */
export function multiplyBlocks(
  out: Reals,
  blocks: Reals,
  x: Reals,
  rows: usize,
  size: usize,
): void {
  const width = bytesOf(size);
  for (let at: usize = 0; at < rows * width; at += width)
    multiplyBlock(out + at, 0, blocks + at * size, x + at, width);
}

/** Adds the blocks whose columns lie in the halo. */
export function addHaloBlocks(
  out: Reals,
  upper: Reals,
  halo: Reals,
  cut: Indices,
  first: Indices,
  second: Indices,
  count: usize,
  rows: usize,
  size: usize,
): void {
  const width = bytesOf(size);
  for (let n: usize = 0; n < count; n++) {
    const k = index(cut, n);
    const row = out + index(first, k) * width;
    multiplyBlock(
      row,
      row,
      upper + k * size * width,
      halo + (index(second, k) - rows) * width,
      width,
    );
  }
}
