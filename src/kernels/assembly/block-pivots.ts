// The pivots of incomplete block factors, on the layout of ./blocks.ts.
import { index } from './access';
import { REST, loadRows, multiplyBlock, storeRows, timesBlock } from './blocks';
import { LANES, SINGLE, add, bytesOf, multiply, splat, subtract } from './lanes';

/** Scratch for two blocks, in the page that the arena leaves to the kernels. */
const PIVOT: usize = 4096;

/** Scratch blocks have their columns this far apart, so that whole packs can be stored. */
function strideOf(size: usize): usize {
  return (bytesOf(size) + 15) & ~15;
}

/** column = scale column + multiple other, over both halves of a column of [P; I]. */
function mixColumns(column: usize, scale: Real, other: usize, multiple: Real, bytes: usize): void {
  for (let pack: usize = 0; pack < bytes; pack += 16) {
    const own = multiply(v128.splat<Real>(scale), v128.load(column + pack));
    v128.store(
      column + pack,
      add(own, multiply(v128.splat<Real>(multiple), v128.load(other + pack))),
    );
  }
}

/** Gauss-Jordan on the columns of [P; I], which end as [I; P⁻¹]. A zero pivot is left out. */
function invertBlock(block: usize, weight: Real, size: usize): void {
  const width = bytesOf(size);
  const half = strideOf(size);
  const stride = half + half;
  for (let j: usize = 0; j < size; j++) {
    for (let pack: usize = 0; pack < half; pack += 16) {
      v128.store(PIVOT + j * stride + pack, v128.load(block + j * width + pack));
      v128.store(PIVOT + j * stride + half + pack, splat(0));
    }
    store<Real>(PIVOT + j * stride + half + bytesOf(j), weight);
  }
  for (let k: usize = 0; k < size; k++) {
    const own = PIVOT + k * stride;
    let best = own;
    for (let other = own + stride; other < PIVOT + size * stride; other += stride) {
      if (abs(load<Real>(other + bytesOf(k))) > 4 * abs(load<Real>(best + bytesOf(k))))
        best = other;
    }
    // Adding the better column does as well as exchanging the two.
    if (best !== own) mixColumns(own, 1, best, 1, stride);
    const pivot = load<Real>(own + bytesOf(k));
    inline.always(mixColumns(own, pivot === 0 ? 0 : 1 / pivot, own, 0, stride));
    for (let other = PIVOT; other < PIVOT + size * stride; other += stride) {
      if (other !== own)
        inline.always(mixColumns(other, 1, own, -load<Real>(other + bytesOf(k)), stride));
    }
  }
  for (let j: usize = 0; j < size; j++) {
    for (let pack: usize = 0; pack < width; pack += 16) {
      inline.always(
        storeRows(
          block + j * width + pack,
          v128.load(PIVOT + j * stride + half + pack),
          width - pack,
        ),
      );
    }
  }
}

/** A small block, whose missing columns are zero, times the lanes of x. */
function timesLanes(a: v128, b: v128, c: v128, d: v128, x: v128): v128 {
  const front = add(
    multiply(a, f32x4.shuffle(x, x, 0, 0, 0, 0)),
    multiply(b, f32x4.shuffle(x, x, 1, 1, 1, 1)),
  );
  const back = add(
    multiply(c, f32x4.shuffle(x, x, 2, 2, 2, 2)),
    multiply(d, f32x4.shuffle(x, x, 3, 3, 3, 3)),
  );
  return add(front, back);
}

function columnOf(block: usize, j: usize, size: usize): v128 {
  return j < size ? v128.load(block + bytesOf(j * size)) : splat(0);
}

/** target −= L P⁻¹ U, for small blocks. */
function subtractFill(
  target: usize,
  lower: usize,
  inverse: usize,
  upper: usize,
  size: usize,
): void {
  const width = bytesOf(size);
  const a = v128.load(lower);
  const b = columnOf(lower, 1, size);
  const c = columnOf(lower, 2, size);
  const d = columnOf(lower, 3, size);
  for (let column: usize = 0; column < size * width; column += width) {
    const fill = inline.always(
      timesLanes(a, b, c, d, inline.always(timesBlock(inverse, upper + column, width))),
    );
    inline.always(
      storeRows(
        target + column,
        subtract(inline.always(loadRows(target + column, width)), fill),
        width,
      ),
    );
  }
}

/** A step of Gauss-Jordan in place, which also brings the next row to the first lane. */
function eliminate(column: v128, pivotColumn: v128): v128 {
  const rest = subtract(
    f32x4.replace_lane(column, 0, 0),
    multiply(f32x4.shuffle(column, column, 0, 0, 0, 0), pivotColumn),
  );
  return f32x4.shuffle(rest, rest, 1, 2, 3, 0);
}

/** For the blocks of a flow, which fit into four registers and need no exchange of rows. */
function invertSmallPivots(
  pivots: usize,
  upper: usize,
  lower: usize,
  start: usize,
  second: usize,
  rows: usize,
  size: usize,
): void {
  const width = bytesOf(size);
  const area = size * width;
  const inside = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(<i32>size));
  for (let i: usize = 0; i < rows; i++) {
    const pivot = pivots + i * size * width;
    let a = v128.load(pivot);
    let b = columnOf(pivot, 1, size);
    let c = columnOf(pivot, 2, size);
    let d = columnOf(pivot, 3, size);
    a = v128.and(a, inside);
    b = v128.and(b, inside);
    c = v128.and(c, inside);
    // Rows and columns take turns in front, and are back in place after four.
    for (let k = 0; k < 4; k++) {
      const lead = f32x4.extract_lane(a, 0);
      const own = multiply(f32x4.replace_lane(a, 0, 1), f32x4.splat(lead === 0 ? 0 : 1 / lead));
      a = inline.always(eliminate(b, own));
      b = inline.always(eliminate(c, own));
      c = inline.always(eliminate(d, own));
      d = f32x4.shuffle(own, own, 1, 2, 3, 0);
    }
    inline.always(storeRows(pivot, a, width));
    inline.always(storeRows(pivot + width, b, width));
    if (size > 2) inline.always(storeRows(pivot + 2 * width, c, width));
    if (size > 3) inline.always(storeRows(pivot + 3 * width, d, width));
    for (let k = index(start, i), end = index(start, i + 1); k < end; k++) {
      const j = index(second, k);
      if (j < rows)
        inline.always(
          subtractFill(pivots + j * area, lower + k * area, pivot, upper + k * area, size),
        );
    }
  }
}

function invertLargePivots(
  pivots: usize,
  weight: f64,
  upper: usize,
  lower: usize,
  start: usize,
  second: usize,
  rows: usize,
  size: usize,
): void {
  const width = bytesOf(size);
  const area = size * width;
  for (let i: usize = 0; i < rows; i++) {
    const inverse = pivots + i * area;
    inline.always(invertBlock(inverse, <Real>weight, size));
    for (let k = index(start, i), end = upper ? index(start, i + 1) : 0; k < end; k++) {
      if (index(second, k) >= rows) continue;
      for (let column: usize = 0; column < area; column += width) {
        const target = pivots + index(second, k) * area + column;
        for (let pack: usize = 0; pack < width; pack += 16) {
          v128.store(
            REST + pack,
            v128.neg<Real>(
              inline.always(timesBlock(inverse + pack, upper + k * area + column, width)),
            ),
          );
        }
        inline.always(multiplyBlock(target, target, lower + k * area, REST, width));
      }
    }
  }
}

/** Turns the diagonal in `pivots` into weight P⁻¹: with U, for P_j = D_j − Σ L_ji P_i⁻¹ U_ij. */
export function invertBlockPivots(
  pivots: Reals,
  weight: f64,
  U: Optional<Reals>,
  L: Reals,
  start: Indices,
  second: Indices,
  rows: usize,
  size: usize,
): void {
  if (SINGLE && U && weight === 1 && size <= LANES) {
    if (size === 4) inline.always(invertSmallPivots(pivots, U, L, start, second, rows, 4));
    else invertSmallPivots(pivots, U, L, start, second, rows, size);
  } else if (SINGLE && size === 5)
    inline.always(invertLargePivots(pivots, weight, U, L, start, second, rows, 5));
  else invertLargePivots(pivots, weight, U, L, start, second, rows, size);
}
