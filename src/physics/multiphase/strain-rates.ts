import { SLOPE_WIDTH } from '../../fv/gradients/slopes.js';
import { allocate } from '../../kernels/arena.js';
import { findOutwardAreas } from '../../mesh/outward-areas.js';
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
    divergences.fill(0);
    shearing.fill(0);
    for (const { velocity, presences } of phases) {
      const [u, v, w] = velocity.components.map(({ diffusion }) => diffusion.slopes());
      for (let P = 0, at = 0; P < mesh.cellCount; P++, at += SLOPE_WIDTH) {
        const xx = u[at];
        const yy = v ? v[at + 1] : 0;
        const hoop = outward ? velocity.along(P, outward, P) / mesh.volumes[P] : 0;
        const zz = w ? w[at + 2] : hoop;
        const xy = v ? u[at + 1] + v[at] : 0;
        const xz = w ? u[at + 2] + w[at] : 0;
        const yz = w ? v[at + 2] + w[at + 1] : 0;
        const stretching = ((xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2) / 6;
        const share = presences[P] / all[P];
        divergences[P] += share * (xx + yy + zz);
        shearing[P] += share * (stretching + (xy * xy + xz * xz + yz * yz) / 4);
      }
    }
  }
}
