import type { Subdomain } from './subdomain.js';

/** The side of a cube whose cells would spread as far. Collective. */
export function lengthOf(mesh: Subdomain): number {
  const { comm, centres, volumes, cellCount, dimensions } = mesh;
  const sums = new Float64Array(4); // ∫x dV, ∫y dV, ∫z dV and V
  for (let cell = 0; cell < cellCount; cell++) {
    for (let axis = 0; axis < 3; axis++) sums[axis] += volumes[cell] * centres[3 * cell + axis];
    sums[3] += volumes[cell];
  }
  comm.sumEach(sums);
  const volume = sums[3];
  const centroid = sums.subarray(0, 3).map((moment) => moment / volume);

  let spread = 0;
  for (let cell = 0; cell < cellCount; cell++) {
    for (let axis = 0; axis < 3; axis++) {
      spread += volumes[cell] * (centres[3 * cell + axis] - centroid[axis]) ** 2;
    }
  }
  // A cube of side L has a variance of L²/12 along each axis. A lone cell has none.
  return Math.sqrt((12 * comm.sum(spread)) / (volume * dimensions)) || Math.cbrt(volume);
}
