import { allocate, withScratch } from '../../kernels/arena.js';
import { kernels } from '../../kernels/kernels.js';
import { findOutwardAreas } from '../../mesh/outward-areas.js';
import type { FaceFlux } from '../fields/face-flux.js';
import type { FlowFaces } from '../flow/faces.js';
import type { VectorField } from '../fields/vector-field.js';

/**
 * ∇·(μ∇uᵀ) + ∇((λ − ⅔μ) ∇·u), which is the viscous force less its Laplacian. For the least μ on a
 * cell's faces, ∇·∇uᵀ is taken as ∇(∇·u). A uniform phase thus feels just what one fluid does.
 */
export class CrossStress {
  /** For each component [N]. */
  readonly forces: readonly Float64Array[];
  private readonly outward?: Float64Array;

  /** The shear and bulk viscosities need a fresh halo. */
  constructor(
    private readonly faces: FlowFaces,
    private readonly areas: Float64Array,
    private readonly velocity: VectorField,
    private readonly flux: FaceFlux,
    private readonly viscosities: { readonly shear: Float64Array; readonly bulk?: Float64Array },
  ) {
    const { mesh } = faces;
    this.forces = velocity.components.map(() => mesh.newCellArray());
    if (mesh.multiplicity !== 1) this.outward = findOutwardAreas(mesh);
  }

  /** Collective. */
  update(): void {
    const [u, v, w] = this.velocity.components.map(({ diffusion }) => diffusion.sharedGradients());
    withScratch(() => {
      const { faces, velocity, forces, outward } = this;
      const { mesh } = faces;
      const { shear, bulk } = this.viscosities;
      const { cellCount, volumes } = mesh;
      const [divergences, least] = [mesh.newCellArray(), mesh.newCellArray()];
      const sums = allocate(Float64Array, 6 * least.length);
      kernels.divideEach(divergences, this.flux.netOutflows(), volumes, cellCount);
      mesh.exchange(divergences);
      least.set(shear);
      const stress = [u, v, w, divergences, shear, bulk, this.areas] as const;
      kernels.addCrossStresses(sums, least, ...stress, ...faces.all);

      forces.forEach((force, axis) => {
        for (let P = 0; P < cellCount; P++)
          force[P] = sums[6 * P + axis] - least[P] * sums[6 * P + 3 + axis];
        for (let P = 0; outward && P < cellCount; P++) {
          const hoop = ((shear[P] - least[P]) * velocity.along(P, outward, P)) / volumes[P];
          const swell = (bulk?.[P] ?? 0) - (2 / 3) * shear[P] + least[P];
          force[P] -= outward[3 * P + axis] * (hoop + swell * divergences[P]);
        }
      });
    });
  }
}
