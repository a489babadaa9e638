import type { Subdomain } from '../../mesh/subdomain.js';
import type { BoundaryCondition } from '../boundary-conditions.js';
import type { Property, Sites } from '../property.js';

/** A value in each cell of a subdomain, with a condition on each patch. */
export class ScalarField {
  /** Owned cells, then the halo. */
  readonly values: Float64Array;
  readonly owned: Float64Array;
  /** Rises with each change, so that what derives from the field can tell when it is stale. */
  version = 0;
  /** Set while a solver tries out values. */
  isTrial = false;
  private haloVersion = -1;

  /** `conditions` follow the order of the mesh's patches. */
  constructor(
    readonly name: string,
    readonly mesh: Subdomain,
    readonly conditions: readonly BoundaryCondition[],
  ) {
    this.values = mesh.newCellArray();
    this.owned = this.values.subarray(0, mesh.cellCount);
  }

  cellSites(time: number): Sites {
    return { points: this.mesh.centres, time, isTrial: this.isTrial };
  }

  assign(property: Property, time: number): void {
    const { owned } = this;
    const sites = this.cellSites(time);
    for (let cell = 0; cell < owned.length; cell++) {
      owned[cell] = property.constant ?? property.at(sites, cell, NaN);
    }
    this.changed();
  }

  /** The least and the greatest value in any cell. Collective. */
  extremes(): [low: number, high: number] {
    const { owned, mesh } = this;
    let [low, high] = [Infinity, -Infinity];
    for (let cell = 0; cell < owned.length; cell++) {
      low = Math.min(low, owned[cell]);
      high = Math.max(high, owned[cell]);
    }
    return [mesh.comm.min(low), mesh.comm.max(high)];
  }

  /** Every rank calls this after writing to the values. */
  changed(): void {
    this.version++;
  }

  /** Collective. `meanwhile` is work that needs no halo. */
  refreshHalo(meanwhile?: () => void): void {
    if (this.haloVersion === this.version) meanwhile?.();
    else this.mesh.exchange(this.values, 1, meanwhile);
    this.haloVersion = this.version;
  }
}
