// Builds the triangles of ./slices.ts from a list of rows and one of columns. Slice s has the slots
// start[s] up to start[s + 1]. `next` is scratch, a number a row.
import { index } from './access';
import { bytesOf } from './lanes';
import { HEIGHT, LINE_BYTES, LIST_BYTES, SLICE_BYTES } from './slices';

/** Fills `start` and `passes` for the entries inside the block. The other two are zeroed scratch. */
export function measureSlices(
  start: Indices,
  passes: Bytes,
  lengths: Indices,
  depths: Bytes,
  row: Indices,
  column: Indices,
  count: usize,
  size: usize,
): void {
  const slices = (size + HEIGHT - 1) / HEIGHT;
  memory.fill(passes, 1, slices);
  for (let k: usize = 0; k < count; k++) {
    const i = index(row, k);
    const j = index(column, k);
    if (max(i, j) >= size) continue;
    store<usize>(lengths + 4 * i, index(lengths, i) + 1);
    if ((i ^ j) >= HEIGHT) continue;
    // Entries come in the order of their lower index, whose chain is therefore already known.
    const depth = max(load<u8>(depths + max(i, j)), <u8>(load<u8>(depths + min(i, j)) + 1));
    store<u8>(depths + max(i, j), depth);
    store<u8>(passes + i / HEIGHT, max(load<u8>(passes + i / HEIGHT), <u8>(depth + 1)));
  }
  for (let slice: usize = 0; slice < slices; slice++) {
    let longest: usize = 0;
    for (let lane: usize = 0; lane < HEIGHT; lane++) {
      longest = max(longest, index(lengths, slice * HEIGHT + lane));
    }
    store<usize>(start + 4 * slice, index(start, slice) + longest, 4);
  }
}

/** Where row i's first entry lies among the values. Its others follow, HEIGHT apart. */
export function firstPlace(start: usize, i: usize): usize {
  return index(start, i / HEIGHT) * HEIGHT + (i % HEIGHT);
}

export function rewind(next: usize, start: usize, size: usize): void {
  for (let i: usize = 0; i < size; i++) store<usize>(next + 4 * i, firstPlace(start, i));
}

export function takePlace(next: usize, i: usize): usize {
  const place = index(next, i);
  store<usize>(next + 4 * i, place + HEIGHT);
  return place;
}

/** Lists each column plus 1 in the zeroed `everyColumn`, where 0 then marks padding. */
export function placeColumns(
  everyColumn: Indices,
  next: Indices,
  start: Indices,
  row: Indices,
  column: Indices,
  count: usize,
  size: usize,
): void {
  rewind(next, start, size);
  for (let k: usize = 0; k < count; k++) {
    const i = index(row, k);
    const j = index(column, k);
    if (max(i, j) < size) store<usize>(everyColumn + 4 * takePlace(next, i), j + 1);
  }
}

/** Where a run would start, for each lane that has a column. Padding gives less than −256. */
function startsOfRuns(columns: v128, lanesPlusOne: v128): v128 {
  const isPadding = i32x4.eq(columns, i32x4.splat(0));
  return i32x4.add(i32x4.sub(columns, lanesPlusOne), i32x4.shl(isPadding, 8));
}

/** The first of a slot's columns if they are consecutive, with padding free to fit in; else below 0. */
function runStart(list: usize, size: usize): isize {
  const front = inline.always(startsOfRuns(v128.load(list), i32x4(1, 2, 3, 4)));
  const back = inline.always(startsOfRuns(v128.load(list, 16), i32x4(5, 6, 7, 8)));
  let first = i32x4.max_s(front, back);
  first = i32x4.max_s(first, i32x4.shuffle(first, first, 2, 3, 0, 1));
  first = i32x4.max_s(first, i32x4.shuffle(first, first, 1, 0, 3, 2));
  const padding = i32x4.splat(-256);
  const fits = v128.and(
    v128.or(i32x4.eq(front, first), i32x4.lt_s(front, padding)),
    v128.or(i32x4.eq(back, first), i32x4.lt_s(back, padding)),
  );
  const column: isize = i32x4.extract_lane(first, 0);
  return i32x4.all_true(fits) && column + <isize>HEIGHT <= <isize>size ? column : -1;
}

function hasOnlyRuns(lists: usize, slots: usize, size: usize): bool {
  if (slots * 4 >= LIST_BYTES) return false;
  let least: isize = 0;
  for (let slot: usize = 0; slot < slots; slot++)
    least = min(least, inline.always(runStart(lists + LIST_BYTES * slot, size)));
  return least >= 0;
}

/** Marks the slices that have only runs. Returns the bytes that the columns will take. */
export function markRuns(isRuns: Bytes, everyColumn: Indices, start: Indices, size: usize): usize {
  let bytes: usize = 0;
  for (let slice: usize = 0; HEIGHT * slice < size; slice++) {
    const slots = index(start, slice + 1) - index(start, slice);
    const lists = everyColumn + LIST_BYTES * index(start, slice);
    const verdict = inline.always(hasOnlyRuns(lists, slots, size));
    store<bool>(isRuns + slice, verdict);
    bytes += slots * (verdict ? 4 : LIST_BYTES);
  }
  return bytes;
}

/** Writes the table, and the columns after the `values`. */
export function layOutSlices(
  triangle: Bytes,
  values: Reals,
  everyColumn: Indices,
  start: Indices,
  passes: Bytes,
  isRuns: Bytes,
  size: usize,
): void {
  const slices = (size + HEIGHT - 1) / HEIGHT;
  let columns = values + SLICE_BYTES * index(start, slices);
  for (let slice: usize = 0; slice < slices; slice++) {
    const line = triangle + LINE_BYTES * slice;
    store<usize>(line, values + SLICE_BYTES * index(start, slice) + load<u8>(passes + slice) - 1);
    store<usize>(line, columns, 4);
    let list = everyColumn + LIST_BYTES * index(start, slice);
    const end = everyColumn + LIST_BYTES * index(start, slice + 1);
    if (load<bool>(isRuns + slice)) {
      for (; list < end; list += LIST_BYTES, columns += 4)
        store<usize>(columns, bytesOf(inline.always(runStart(list, size))));
    }
    for (const one = i32x4.splat(1); list < end; list += 16, columns += 16) {
      const four = i32x4.sub(i32x4.max_u(v128.load(list), one), one);
      v128.store(columns, i32x4.shl(four, <i32>alignof<Real>()));
    }
  }
  store<usize>(triangle + LINE_BYTES * slices, columns, 4);
}

/**
 * Stores each entry times the scales of its row and column, or reads it back.
 * Moves entries between a list and the slices, where they carry the scales of row and column.
 */
export function moveEntries(
  isStoring: bool,
  values: Reals,
  next: Indices,
  start: Indices,
  entries: Doubles,
  scales: Reals,
  row: Indices,
  column: Indices,
  count: usize,
  size: usize,
): void {
  rewind(next, start, size);
  for (let k: usize = 0; k < count; k++) {
    const i = index(row, k);
    const j = index(column, k);
    if (max(i, j) >= size) continue;
    const scale = <f64>load<Real>(scales + bytesOf(i)) * <f64>load<Real>(scales + bytesOf(j));
    const value = values + bytesOf(takePlace(next, i));
    if (isStoring) store<Real>(value, <Real>(load<f64>(entries + 8 * k) * scale));
    else store<f64>(entries + 8 * k, <f64>load<Real>(value) / scale);
  }
}
