import { kernels } from '../../kernels/kernels.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { inCellsAndHalo } from '../fields/formulas.js';

/**
 * New arrays of the least value in and over each owned cell, and of the greatest in and under it, within
 * some `rings` of neighbours. `falls` is positive where a face's owner is the upper
 * cell. `values` needs a fresh halo. Collective.
 */
export function findVerticalRanges(
  mesh: Subdomain,
  falls: Float64Array,
  values: Float64Array,
  rings: number,
): { above: Float64Array; below: Float64Array } {
  const { owner, neighbour, count } = mesh.inner;
  let [above, below] = [values, values];
  for (let ring = 0; ring < rings; ring++) {
    const [least, most] = [mesh.newCellArray(), mesh.newCellArray()];
    inCellsAndHalo(mesh)`${least} = ${above}; ${most} = ${below}`;
    kernels.spreadVertically(least, most, above, below, falls, owner, neighbour, count);
    for (const range of ring < rings - 1 ? [least, most] : []) mesh.exchange(range);
    [above, below] = [least, most];
  }
  return { above, below };
}
