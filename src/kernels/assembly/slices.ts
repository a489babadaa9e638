// A triangle in sliced ELLPACK form. A slice is HEIGHT rows, and each of its slots holds one entry of
// every row. The triangle starts with a table, which gives the address of each slice's values, plus
// its passes less one, and then that of its columns. Columns are byte offsets in a vector.
//
// Where each of a slice's slots has consecutive columns, a run, only the first ones are listed, and
// whole packs fetch them. Any other slice lists all. Mixing the two costs more in mispredicted
// branches than it saves.
import { LANES, SINGLE, add, multiply, splat } from './lanes';

export const HEIGHT: usize = 8;
/** A slot's values, and a slice of a vector: two packs in single precision, four in double. */
export const SLICE_BYTES: usize = HEIGHT * sizeof<Real>();
/** A slice's line in the table. */
export const LINE_BYTES: usize = 8;
/** A slot's columns in full. The runs of a slice take less than this, which tells the two apart. */
export const LIST_BYTES: usize = 4 * HEIGHT;

/** The longest chain of rows that depend on each other inside a slice. */
export function passesOf(line: usize): usize {
  return (load<usize>(line) & (HEIGHT - 1)) + 1;
}

/** A pack of x, at the byte offsets that start at `offsets`. */
export function gather(x: usize, offsets: usize): v128 {
  if (SINGLE) {
    let lanes = v128.load32_zero(x + load<usize>(offsets));
    lanes = v128.load32_lane(x + load<usize>(offsets, 4), lanes, 1);
    lanes = v128.load32_lane(x + load<usize>(offsets, 8), lanes, 2);
    return v128.load32_lane(x + load<usize>(offsets, 12), lanes, 3);
  }
  const lanes = v128.load64_zero(x + load<usize>(offsets));
  return v128.load64_lane(x + load<usize>(offsets, 4), lanes, 1);
}

function listTerm(slot: usize, x: usize, list: usize, pack: usize): v128 {
  return multiply(v128.load(slot + 16 * pack), inline.always(gather(x, list + 4 * LANES * pack)));
}

function runTerm(slot: usize, run: usize, pack: usize): v128 {
  return multiply(v128.load(slot + 16 * pack), v128.load(run + 16 * pack));
}

function threeRuns(slot: usize, a: usize, b: usize, c: usize, pack: usize): v128 {
  const two = add(runTerm(slot, a, pack), runTerm(slot + SLICE_BYTES, b, pack));
  return add(two, runTerm(slot + 2 * SLICE_BYTES, c, pack));
}

/** Writes one slice times x to `out`. */
export function multiplySlice(out: usize, line: usize, x: usize): void {
  let slot = load<usize>(line) & ~(HEIGHT - 1);
  let columns = load<usize>(line, 4);
  const end = load<usize>(line, LINE_BYTES + 4);
  let first = splat(0);
  let second = first;
  let third = first;
  let fourth = first;
  if (end - columns === 12) {
    // Most slices of a mesh of hexahedra.
    const a = x + load<usize>(columns);
    const b = x + load<usize>(columns, 4);
    const c = x + load<usize>(columns, 8);
    first = inline.always(threeRuns(slot, a, b, c, 0));
    second = inline.always(threeRuns(slot, a, b, c, 1));
    if (!SINGLE) third = inline.always(threeRuns(slot, a, b, c, 2));
    if (!SINGLE) fourth = inline.always(threeRuns(slot, a, b, c, 3));
  } else if (end - columns < LIST_BYTES) {
    for (; columns < end; columns += 4, slot += SLICE_BYTES) {
      const run = x + load<usize>(columns);
      first = add(first, runTerm(slot, run, 0));
      second = add(second, runTerm(slot, run, 1));
      if (!SINGLE) third = add(third, runTerm(slot, run, 2));
      if (!SINGLE) fourth = add(fourth, runTerm(slot, run, 3));
    }
  } else {
    do {
      first = add(first, inline.always(listTerm(slot, x, columns, 0)));
      second = add(second, inline.always(listTerm(slot, x, columns, 1)));
      if (!SINGLE) third = add(third, inline.always(listTerm(slot, x, columns, 2)));
      if (!SINGLE) fourth = add(fourth, inline.always(listTerm(slot, x, columns, 3)));
      slot += SLICE_BYTES;
    } while ((columns += LIST_BYTES) < end);
  }
  v128.store(out, first);
  v128.store(out, second, 16);
  if (SINGLE) return;
  v128.store(out, third, 32);
  v128.store(out, fourth, 48);
}
