import type { ScalarField } from '../../fv/field.js';
import { findRegions, type Regions } from '../../mesh/regions.js';
import type { Subdomain } from '../../mesh/subdomain.js';

/** The separate bodies of fluid. One is closed if no face gives its pressure a level. Collective. */
export class Enclosures {
  readonly regions: Regions;
  readonly isClosed: readonly boolean[];

  constructor(
    private readonly mesh: Subdomain,
    openFaces: readonly number[],
  ) {
    this.regions = findRegions(mesh);
    this.isClosed = this.byRegion(openFaces).map((faces) => !faces);
  }

  /** Sorts boundary faces. A region gets no list if no rank has a face in it. */
  byRegion(faces: readonly number[]): (number[] | undefined)[] {
    const { regions, mesh } = this;
    const lists = Array.from({ length: regions.count }, (): number[] => []);
    for (const f of faces) lists[regions.of[mesh.boundary.owner[f]]].push(f);
    const counts = Float64Array.from(lists, (list) => list.length);
    mesh.comm.sumEach(counts);
    return lists.map((list, region) => (counts[region] > 0 ? list : undefined));
  }

  /** Takes from a pressure its mean over each closed region. */
  level(pressure: ScalarField): void {
    if (!this.isClosed.includes(true)) return;
    const { count, of } = this.regions;
    const { comm, volumes } = this.mesh;
    const { owned } = pressure;
    const sums = new Float64Array(2 * count);
    for (let cell = 0; cell < owned.length; cell++) {
      sums[2 * of[cell]] += volumes[cell] * owned[cell];
      sums[2 * of[cell] + 1] += volumes[cell];
    }
    comm.sumEach(sums);
    const means = Float64Array.from(this.isClosed, (isClosed, k) =>
      isClosed ? sums[2 * k] / sums[2 * k + 1] : 0,
    );
    for (let cell = 0; cell < owned.length; cell++) owned[cell] -= means[of[cell]];
    pressure.changed();
  }
}
