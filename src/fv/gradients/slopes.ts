import type { Subdomain } from '../../mesh/subdomain.js';
import { rotate } from '../../mesh/vectors.js';

/** For each cell, a field's gradient (x, y, z) and then its value: all that a face needs of it. */
export type Slopes = Float64Array;
export const SLOPE_WIDTH = 4;

/** The cell's gradient times item i of `offsets`. */
export function changeAlong(
  slopes: Slopes,
  cell: number,
  offsets: Float64Array,
  i: number,
): number {
  const at = SLOPE_WIDTH * cell;
  return (
    slopes[at] * offsets[3 * i] +
    slopes[at + 1] * offsets[3 * i + 1] +
    slopes[at + 2] * offsets[3 * i + 2]
  );
}

/** The field's value at the cell's centre plus item i of `offsets`. */
export function valueAt(slopes: Slopes, cell: number, offsets: Float64Array, i: number): number {
  return slopes[SLOPE_WIDTH * cell + 3] + changeAlong(slopes, cell, offsets, i);
}

/** Adds `factor` times item i of `vectors` to the cell's gradient. */
export function addToGradient(
  slopes: Slopes,
  cell: number,
  factor: number,
  vectors: Float64Array,
  i: number,
): void {
  for (let axis = 0; axis < 3; axis++)
    slopes[SLOPE_WIDTH * cell + axis] += factor * vectors[3 * i + axis];
}

/** Refreshes the halo, turning gradients that come across a periodic boundary. Collective. */
export function exchangeSlopes(mesh: Subdomain, slopes: Slopes, meanwhile?: () => void): void {
  mesh.exchange(slopes, SLOPE_WIDTH, meanwhile);
  for (const { cell, transform } of mesh.images)
    rotate(slopes, SLOPE_WIDTH * cell, transform.rotation);
}
