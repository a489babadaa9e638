import type { Subdomain } from './subdomain.js';

/** The side of a cube whose cells would spread as far. Collective. */
export function lengthOf(mesh: Subdomain): number {
  const { comm, centres, volumes, cellCount, dimensions } = mesh;
  const sums = new Float64Array(5);
  for (let cell = 0; cell < cellCount; cell++) {
    for (let axis = 0; axis < 3; axis++) sums[axis] += volumes[cell] * centres[3 * cell + axis];
    sums[3] += volumes[cell];
  }
  comm.sumEach(sums);
  for (let cell = 0; cell < cellCount; cell++) {
    for (let axis = 0; axis < 3; axis++)
      sums[4] += volumes[cell] * (centres[3 * cell + axis] - sums[axis] / sums[3]) ** 2;
  }
  return Math.sqrt((12 * comm.sum(sums[4])) / (sums[3] * dimensions)) || Math.cbrt(sums[3]);
}
