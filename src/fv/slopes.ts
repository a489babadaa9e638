/** For each cell, a field's gradient (x, y, z) and then its value: all that a face needs of it. */
export type Slopes = Float64Array;
export const SLOPE_WIDTH = 4;

/** The field's value at the cell's centre plus item i of `offsets`. */
export function valueAt(slopes: Slopes, cell: number, offsets: Float64Array, i: number): number {
  const at = SLOPE_WIDTH * cell;
  const change =
    slopes[at] * offsets[3 * i] +
    slopes[at + 1] * offsets[3 * i + 1] +
    slopes[at + 2] * offsets[3 * i + 2];
  return slopes[at + 3] + change;
}
