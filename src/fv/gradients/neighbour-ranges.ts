import { kernels } from '../../kernels/kernels.js';
import type { ScalarField } from '../fields/scalar-field.js';

/**
 * Sets `ranges`, two numbers a cell, to the least and the greatest value in each owned cell and
 * around it. `beyond` holds the values on the boundary. Collective.
 */
export function findNeighbourRanges(
  ranges: Float64Array,
  field: ScalarField,
  beyond: Float64Array,
): void {
  const { inner, boundary, cellCount } = field.mesh;
  field.refreshHalo();
  kernels.findRanges(ranges, field.values, inner.ownerStart, inner.neighbour, cellCount);
  for (let f = 0; f < boundary.count; f++) {
    const at = 2 * boundary.owner[f];
    ranges[at] = Math.min(ranges[at], beyond[f]);
    ranges[at + 1] = Math.max(ranges[at + 1], beyond[f]);
  }
}
