import { allocate, inArena } from '../../kernels/arena.js';
import { findRegions, type Regions } from '../../mesh/regions.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { inCells, sumOver, type Operand } from '../fields/formulas.js';
import type { ScalarField } from '../fields/scalar-field.js';

/** The separate bodies of fluid. One is closed if no face gives its pressure a level. Collective. */
export class Enclosures {
  readonly regions: Regions;
  readonly isClosed: readonly boolean[];
  private readonly volumes: Float64Array;
  private readonly means: Float64Array;
  /** Each cell's region, if there are several. */
  private readonly indices?: Int32Array;

  constructor(
    private readonly mesh: Subdomain,
    openFaces: readonly number[],
  ) {
    this.regions = findRegions(mesh);
    this.isClosed = this.byRegion(openFaces).map((faces) => !faces);
    this.volumes = this.sumByRegion(mesh.volumes);
    this.means = allocate(Float64Array, this.regions.count);
    if (this.regions.count > 1) this.indices = inArena(Int32Array, this.regions.of);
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
    const { owned } = pressure;
    inCells(this.mesh)`${owned} -= ${this.perVolume(owned, this.mesh.volumes)}`;
    pressure.changed();
  }

  /** Takes from the cells' imbalances the net of each closed region, which no pressure can move. */
  dropNet(imbalances: Float64Array): void {
    if (!this.isClosed.includes(true)) return;
    inCells(this.mesh)`${imbalances} -= ${this.perVolume(imbalances)} * ${this.mesh.volumes}`;
  }

  /**
   * The rise that is the same throughout each closed region, and for which its cells' `capacities` take up its
   * net `amounts`. It is 0 where there is no capacity, and holds until the next call.
   */
  uniformRise(amounts: Float64Array, capacities: Float64Array): Operand {
    if (!this.isClosed.includes(true)) return 0;
    return this.ratios(this.sumByRegion(amounts), this.sumByRegion(capacities));
  }

  /** For each cell, the sum of `values` times any `weights` over its closed region's volume; 0 in an open one. */
  private perVolume(values: Float64Array, weights?: Float64Array): Operand {
    return this.ratios(this.sumByRegion(values, weights), this.volumes);
  }

  private ratios(sums: Float64Array, sizes: Float64Array): Operand {
    const { means } = this;
    sums.forEach((sum, k) => (means[k] = this.isClosed[k] && sizes[k] > 0 ? sum / sizes[k] : 0));
    return this.indices ? { values: means, indices: this.indices } : means[0];
  }

  private sumByRegion(values: Float64Array, weights?: Float64Array): Float64Array {
    const { count, of } = this.regions;
    const { comm, cellCount } = this.mesh;
    const sums = new Float64Array(count);
    if (count === 1) sums[0] = sumOver(cellCount)`${values} * ${weights ?? 1}`;
    else {
      for (let cell = 0; cell < cellCount; cell++)
        sums[of[cell]] += weights ? weights[cell] * values[cell] : values[cell];
    }
    comm.sumEach(sums);
    return sums;
  }
}
