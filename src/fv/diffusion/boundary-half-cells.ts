import { allocate } from '../../kernels/arena.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { difference, dot } from '../../mesh/vectors.js';
import type { CellDiffusivity, WallLayers } from './diffusivity.js';
import { HalfCell, unitNormal } from './half-cells.js';

/** The `HalfCell` of each boundary face, with any wall layer in its resistance. */
export class BoundaryHalfCells {
  readonly offset: Float64Array;
  readonly resistance: Float64Array;
  readonly conormal: Float64Array;
  readonly area: Float64Array;
  /** For a Γ that is no tensor, what stays as it changes, and its value in each face's cell. */
  private isotropic?: { depths: Float64Array; diffusivities: Float64Array; tilt: number };

  constructor(
    private readonly mesh: Subdomain,
    private readonly walls?: WallLayers,
  ) {
    const { count } = mesh.boundary;
    [this.offset, this.conormal] = [0, 1].map(() => allocate(Float64Array, 3 * count));
    [this.resistance, this.area] = [0, 1].map(() => allocate(Float64Array, count));
  }

  /** Returns the largest squared ratio of a face's offset to its distance from the cell. */
  assemble(diffusivity: CellDiffusivity, isConstant: boolean): number {
    const { owner } = this.mesh.boundary;
    const { scalars } = diffusivity;
    if (!scalars || (isConstant && !this.walls)) return this.measure(diffusivity);
    if (!this.isotropic) {
      const tilt = this.measure(diffusivity);
      const depths = this.resistance.map((resistance, f) => resistance * scalars[owner[f]]);
      // A first guess of the field may have given Γ no value.
      if (!depths.every((depth) => depth > 0 && depth < Infinity)) return tilt;
      this.isotropic = { depths, diffusivities: new Float64Array(owner.length), tilt };
    }
    const { diffusivities, tilt } = this.isotropic;
    for (let f = 0; f < owner.length; f++) diffusivities[f] = scalars[owner[f]];
    this.rescale();
    return tilt;
  }

  /** Follows a change in the wall layers. */
  rescale(): void {
    const { isotropic, resistance, conormal, area, walls } = this;
    const { areas } = this.mesh.boundary;
    for (let f = 0; isotropic && f < area.length; f++) {
      const diffusivity = walls?.diffusivities?.[f] || isotropic.diffusivities[f];
      resistance[f] = isotropic.depths[f] / diffusivity + (walls ? walls.resistances[f] : 0);
      if (area[f] === 0) conormal[3 * f] = diffusivity;
      else for (let k = 3 * f; k < 3 * f + 3; k++) conormal[k] = (diffusivity / area[f]) * areas[k];
    }
  }

  private measure(diffusivity: CellDiffusivity): number {
    const { boundary, centres } = this.mesh;
    const half = new HalfCell(boundary, centres, 1);
    const normal = new Float64Array(3);
    const d = new Float64Array(3);
    let tilt = 0;
    for (let f = 0; f < boundary.count; f++) {
      this.area[f] = unitNormal(normal, boundary, f);
      half.measure(f, normal, boundary.owner[f], diffusivity);
      this.resistance[f] = half.resistance;
      this.conormal.set(half.conormal, 3 * f);
      this.offset.set(half.offset, 3 * f);
      difference(d, boundary.centres, f, centres, boundary.owner[f]);
      tilt = Math.max(tilt, dot(half.offset, 0, half.offset, 0) / dot(d, 0, d, 0));
    }
    return tilt;
  }
}
