import { release } from '../../kernels/arena.js';
import { kernels } from '../../kernels/kernels.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { inCells } from '../fields/formulas.js';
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

/** Widens each owned cell's range to take in those of its neighbours. Collective. */
export function widenRanges(ranges: Float64Array, mesh: Subdomain): void {
  const { inner, cellCount } = mesh;
  const [bounds, around] = [mesh.newCellArray(), mesh.newCellArray(2)];
  for (const offset of [0, 1]) {
    const [own, wider] = [ranges, around].map((values) => ({ values, offset, stride: 2 }));
    inCells(mesh)`${bounds} = ${own}`;
    mesh.exchange(bounds);
    kernels.findRanges(around, bounds, inner.ownerStart, inner.neighbour, cellCount);
    inCells(mesh)`${own} = ${wider}`;
  }
  release(bounds, around);
}
