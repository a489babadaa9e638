// Sliced ELLPACK: a slice is LANES rows, and each of its slots holds one entry of every row.
// Slice s has the slots start[s] up to start[s + 1]. Where a slot's columns are consecutive, its
// entry in `columns` is the first one's byte offset in a vector, and one load fetches them all.
// Otherwise it is the distance in bytes, from that entry, to a list of each lane's offset, plus 1.
//
// A matrix is built from a list of rows and one of columns. `next` is scratch, a number a row.
import { LANES, SINGLE, bytesOf } from './lanes';

/** The entries of x that a slot multiplies. */
export function gather(x: usize, column: usize): v128 {
  const offset = load<usize>(column);
  if (!(offset & 1)) return v128.load(x + offset);
  const list = column + offset - 1;
  if (SINGLE) {
    let pack = v128.load32_zero(x + load<usize>(list));
    pack = v128.load32_lane(x + load<usize>(list, 4), pack, 1);
    pack = v128.load32_lane(x + load<usize>(list, 8), pack, 2);
    return v128.load32_lane(x + load<usize>(list, 12), pack, 3);
  }
  const pack = v128.load64_zero(x + load<usize>(list));
  return v128.load64_lane(x + load<usize>(list, 4), pack, 1);
}

export function measureSlices(
  start: usize,
  passes: usize,
  lengths: usize,
  row: usize,
  column: usize,
  count: usize,
  size: usize,
): void {
  const slices = (size + LANES - 1) / LANES;
  memory.fill(passes, 1, slices);
  for (let k: usize = 0; k < count; k++) {
    const i = load<usize>(row + 4 * k);
    const j = load<usize>(column + 4 * k);
    if (max(i, j) >= size) continue;
    store<usize>(lengths + 4 * i, load<usize>(lengths + 4 * i) + 1);
    // Each entry inside a slice may lengthen its chain by one.
    const chain = passes + i / LANES;
    if ((i ^ j) < LANES) store<u8>(chain, <u8>min(LANES, <usize>load<u8>(chain) + 1));
  }
  for (let slice: usize = 0; slice < slices; slice++) {
    let longest: usize = 0;
    for (let lane: usize = 0; lane < LANES; lane++) {
      longest = max(longest, load<usize>(lengths + 4 * (slice * LANES + lane)));
    }
    store<usize>(start + 4 * slice, load<usize>(start + 4 * slice) + longest, 4);
  }
}

function rewind(next: usize, start: usize, size: usize): void {
  for (let i: usize = 0; i < size; i++) {
    store<usize>(next + 4 * i, load<usize>(start + 4 * (i / LANES)) * LANES + (i % LANES));
  }
}

function takePlace(next: usize, i: usize): usize {
  const place = load<usize>(next + 4 * i);
  store<usize>(next + 4 * i, place + LANES);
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
  for (let lane: isize = 0; lane < <isize>LANES; lane++) {
    const column = load<isize>(slot + 4 * lane) - 1;
    if (column < 0) continue;
    if (first < 0) first = column - lane;
    if (first < 0 || column !== first + lane) return -1;
  }
  return first + <isize>LANES <= <isize>size ? first : -1;
}

export function compressColumns(
  columns: usize,
  everyColumn: usize,
  slots: usize,
  size: usize,
): usize {
  let length = slots;
  for (let slot: usize = 0; slot < slots; slot++) {
    const lanes = everyColumn + 4 * LANES * slot;
    const first = inline.always(runStart(lanes, size));
    if (columns)
      store<usize>(columns + 4 * slot, first >= 0 ? bytesOf(first) : 4 * (length - slot) + 1);
    if (first >= 0) continue;
    for (let lane: usize = 0; lane < LANES; lane++, length++) {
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
