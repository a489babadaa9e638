import { GRADIENT_WIDTH } from '../../fv/gradients/cell-gradients.js';
import { allocate } from '../../kernels/arena.js';
import { findAzimuth, findOutwardAreas } from '../../mesh/outward-areas.js';
import type { Grains } from './kinetic-theory.js';
import type { Solids } from './solids.js';

/** How fast the grains are deformed, as a mean over their phases. */
export class StrainRates {
  readonly divergences: Float64Array;
  private readonly outward?: Float64Array;

  constructor(private readonly solids: Solids) {
    const { mesh } = solids;
    this.divergences = allocate(Float64Array, mesh.cellCount);
    if (mesh.multiplicity !== 1) this.outward = findOutwardAreas(mesh);
  }

  /** What the viscous stress of the kinetic theory turns into shaking, over √Θ. */
  heating(grains: Grains, cell: number): number {
    const divergence = this.divergences[cell];
    return (
      4 * grains.shearViscosity * this.solids.shearing[cell] +
      grains.bulkViscosity * divergence * divergence
    );
  }

  /** Sets the divergences, and the solids' shearing. Collective. */
  update(): void {
    const { divergences, outward } = this;
    const { mesh, phases, presences: all, shearing } = this.solids;
    // The direction round the axis, along which a ring that moves outwards is stretched.
    const [nx, ny, nz] = findAzimuth(mesh);
    divergences.fill(0);
    shearing.fill(0);
    for (const { velocity, presences } of phases) {
      const [u, v, w] = velocity.components.map(({ diffusion }) => diffusion.gradients());
      for (let P = 0, at = 0; P < mesh.cellCount; P++, at += GRADIENT_WIDTH) {
        const hoop = outward ? velocity.along(P, outward, P) / mesh.volumes[P] : 0;
        const xx = u[at] + hoop * nx * nx;
        const yy = (v ? v[at + 1] : 0) + hoop * ny * ny;
        const zz = (w ? w[at + 2] : 0) + hoop * nz * nz;
        const xy = (v ? u[at + 1] + v[at] : 0) + 2 * hoop * nx * ny;
        const xz = (w ? u[at + 2] + w[at] : 0) + 2 * hoop * nx * nz;
        const yz = (w ? v[at + 2] + w[at + 1] : 0) + 2 * hoop * ny * nz;
        const stretching = ((xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2) / 6;
        const share = presences[P] / all[P];
        divergences[P] += share * (xx + yy + zz);
        shearing[P] += share * (stretching + (xy * xy + xz * xz + yz * yz) / 4);
      }
    }
  }
}
