// Sliced ELLPACK: a slice is HEIGHT rows, and each of its slots holds one entry of every row.
// Slice s has the slots start[s] up to start[s + 1]. Where a slot's columns are consecutive, its
// entry in `columns` is the first one's byte offset in a vector, and whole packs fetch them.
// Otherwise it is the distance in bytes, from that entry, to a list of each row's offset, plus 1.
//
// A matrix is built from a list of rows and one of columns. `next` is scratch, a number a row.
import { LANES, SINGLE, add, bytesOf, multiply, splat } from './lanes';

export const HEIGHT: usize = 8;
/** A slot's values, and a slice of a vector: two packs in single precision, four in double. */
export const SLICE_BYTES: usize = HEIGHT * sizeof<Real>();

function gather(x: usize, list: usize, pack: usize): v128 {
  const offsets = list + 4 * LANES * pack;
  if (SINGLE) {
    let lanes = v128.load32_zero(x + load<usize>(offsets));
    lanes = v128.load32_lane(x + load<usize>(offsets, 4), lanes, 1);
    lanes = v128.load32_lane(x + load<usize>(offsets, 8), lanes, 2);
    return v128.load32_lane(x + load<usize>(offsets, 12), lanes, 3);
  }
  const lanes = v128.load64_zero(x + load<usize>(offsets));
  return v128.load64_lane(x + load<usize>(offsets, 4), lanes, 1);
}

/** Writes one slice of the matrix times x to `out`. */
export function multiplySlice(
  out: usize,
  slice: usize,
  start: usize,
  columns: usize,
  values: usize,
  x: usize,
): void {
  let first = splat(0);
  let second = first;
  let third = first;
  let fourth = first;
  const from = load<usize>(start + 4 * slice);
  const end = columns + 4 * load<usize>(start + 4 * slice, 4);
  let slot = values + SLICE_BYTES * from;
  for (let column = columns + 4 * from; column < end; column += 4, slot += SLICE_BYTES) {
    const offset = load<usize>(column);
    if (offset & 1) {
      const list = column + offset - 1;
      first = add(first, multiply(v128.load(slot), inline.always(gather(x, list, 0))));
      second = add(second, multiply(v128.load(slot, 16), inline.always(gather(x, list, 1))));
      if (SINGLE) continue;
      third = add(third, multiply(v128.load(slot, 32), inline.always(gather(x, list, 2))));
      fourth = add(fourth, multiply(v128.load(slot, 48), inline.always(gather(x, list, 3))));
    } else {
      first = add(first, multiply(v128.load(slot), v128.load(x + offset)));
      second = add(second, multiply(v128.load(slot, 16), v128.load(x + offset, 16)));
      if (SINGLE) continue;
      third = add(third, multiply(v128.load(slot, 32), v128.load(x + offset, 32)));
      fourth = add(fourth, multiply(v128.load(slot, 48), v128.load(x + offset, 48)));
    }
  }
  v128.store(out, first);
  v128.store(out, second, 16);
  if (SINGLE) return;
  v128.store(out, third, 32);
  v128.store(out, fourth, 48);
}

export function measureSlices(
  start: usize,
  passes: usize,
  lengths: usize,
  depths: usize,
  row: usize,
  column: usize,
  count: usize,
  size: usize,
): void {
  const slices = (size + HEIGHT - 1) / HEIGHT;
  memory.fill(passes, 1, slices);
  for (let k: usize = 0; k < count; k++) {
    const i = load<usize>(row + 4 * k);
    const j = load<usize>(column + 4 * k);
    if (max(i, j) >= size) continue;
    store<usize>(lengths + 4 * i, load<usize>(lengths + 4 * i) + 1);
    if ((i ^ j) >= HEIGHT) continue;
    // Entries come in the order of their lower index, whose chain is therefore already known.
    const depth = max(load<u8>(depths + max(i, j)), <u8>(load<u8>(depths + min(i, j)) + 1));
    store<u8>(depths + max(i, j), depth);
    store<u8>(passes + i / HEIGHT, max(load<u8>(passes + i / HEIGHT), <u8>(depth + 1)));
  }
  for (let slice: usize = 0; slice < slices; slice++) {
    let longest: usize = 0;
    for (let lane: usize = 0; lane < HEIGHT; lane++) {
      longest = max(longest, load<usize>(lengths + 4 * (slice * HEIGHT + lane)));
    }
    store<usize>(start + 4 * slice, load<usize>(start + 4 * slice) + longest, 4);
  }
}

function rewind(next: usize, start: usize, size: usize): void {
  for (let i: usize = 0; i < size; i++) {
    store<usize>(next + 4 * i, load<usize>(start + 4 * (i / HEIGHT)) * HEIGHT + (i % HEIGHT));
  }
}

function takePlace(next: usize, i: usize): usize {
  const place = load<usize>(next + 4 * i);
  store<usize>(next + 4 * i, place + HEIGHT);
  return place;
}

/** Stores each column plus 1, which leaves 0 to mark padding. */
export function placeColumns(
  everyColumn: usize,
  next: usize,
  start: usize,
  row: usize,
  column: usize,
  count: usize,
  size: usize,
): void {
  rewind(next, start, size);
  for (let k: usize = 0; k < count; k++) {
    const i = load<usize>(row + 4 * k);
    const j = load<usize>(column + 4 * k);
    if (max(i, j) < size) store<usize>(everyColumn + 4 * takePlace(next, i), j + 1);
  }
}

/** The first of a slot's columns if they are consecutive, with padding free to fit in; else −1. */
function runStart(slot: usize, size: usize): isize {
  let first: isize = -1;
  for (let lane: isize = 0; lane < <isize>HEIGHT; lane++) {
    const column = load<isize>(slot + 4 * lane) - 1;
    if (column < 0) continue;
    if (first < 0) first = column - lane;
    if (first < 0 || column !== first + lane) return -1;
  }
  return first + <isize>HEIGHT <= <isize>size ? first : -1;
}

export function compressColumns(
  columns: usize,
  everyColumn: usize,
  slots: usize,
  size: usize,
): usize {
  let length = slots;
  for (let slot: usize = 0; slot < slots; slot++) {
    const lanes = everyColumn + 4 * HEIGHT * slot;
    const first = inline.always(runStart(lanes, size));
    if (columns)
      store<usize>(columns + 4 * slot, first >= 0 ? bytesOf(first) : 4 * (length - slot) + 1);
    if (first >= 0) continue;
    for (let lane: usize = 0; lane < HEIGHT; lane++, length++) {
      if (columns)
        store<usize>(columns + 4 * length, bytesOf(max(load<usize>(lanes + 4 * lane), 1) - 1));
    }
  }
  return length;
}

/** Moves entries between a list and the slices, where they carry the scales of row and column. */
export function moveEntries(
  isStoring: bool,
  values: usize,
  next: usize,
  start: usize,
  entries: usize,
  scales: usize,
  row: usize,
  column: usize,
  count: usize,
  size: usize,
): void {
  rewind(next, start, size);
  for (let k: usize = 0; k < count; k++) {
    const i = load<usize>(row + 4 * k);
    const j = load<usize>(column + 4 * k);
    if (max(i, j) >= size) continue;
    const scale = <f64>load<Real>(scales + bytesOf(i)) * <f64>load<Real>(scales + bytesOf(j));
    const value = values + bytesOf(takePlace(next, i));
    if (isStoring) store<Real>(value, <Real>(load<f64>(entries + 8 * k) * scale));
    else store<f64>(entries + 8 * k, <f64>load<Real>(value) / scale);
  }
}
