import type { Subdomain } from '../../mesh/subdomain.js';
import { rotate } from '../../mesh/vectors.js';

/** For each cell, a field's gradient (x, y, z) and then its value: all that a face needs of it. */
export type Gradients = Float64Array;
export const GRADIENT_WIDTH = 4;
/** In single precision a record leaves out the value. */
export type AnyGradients = Gradients | Float32Array;

/** The cell's gradient times item i of `offsets`. */
export function changeAlong(
  gradients: AnyGradients,
  cell: number,
  offsets: Float64Array,
  i: number,
): number {
  const at = GRADIENT_WIDTH * cell;
  return (
    gradients[at] * offsets[3 * i] +
    gradients[at + 1] * offsets[3 * i + 1] +
    gradients[at + 2] * offsets[3 * i + 2]
  );
}

/** The field's value at the cell's centre plus item i of `offsets`. */
export function valueAt(
  gradients: Gradients,
  cell: number,
  offsets: Float64Array,
  i: number,
): number {
  return gradients[GRADIENT_WIDTH * cell + 3] + changeAlong(gradients, cell, offsets, i);
}

/** Adds `factor` times item i of `vectors` to the cell's gradient. */
export function addToGradient(
  gradients: AnyGradients,
  cell: number,
  factor: number,
  vectors: Float64Array,
  i: number,
): void {
  for (let axis = 0; axis < 3; axis++)
    gradients[GRADIENT_WIDTH * cell + axis] += factor * vectors[3 * i + axis];
}

/** Refreshes the halo, turning gradients that come across a periodic boundary. Collective. */
export function exchangeGradients(
  mesh: Subdomain,
  gradients: AnyGradients,
  meanwhile?: () => void,
): void {
  mesh.exchange(gradients, GRADIENT_WIDTH, meanwhile);
  for (const { cell, transform } of mesh.images)
    rotate(gradients, GRADIENT_WIDTH * cell, transform.rotation);
}
