import { findAzimuth, findOutwardAreas } from '../../mesh/outward-areas.js';
import { DerivedField } from '../fields/derived-field.js';
import type { VectorField } from '../fields/vector-field.js';
import { GRADIENT_WIDTH } from '../gradients/cell-gradients.js';

/** Takes ∇·u [1/s], and ½ D:D for the deviatoric rate of strain D [1/s²], in one cell. */
type Visit = (cell: number, divergence: number, secondInvariant: number) => void;

/** Returns the means to visit the invariants of the rate of strain in each cell. Those are collective. */
export function strainInvariants(velocity: VectorField): (visit: Visit) => void {
  const { mesh } = velocity;
  const outward = mesh.axis && findOutwardAreas(mesh);
  // A ring that moves outwards is stretched along this direction.
  const [nx, ny, nz] = findAzimuth(mesh);
  return (visit) => {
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
      visit(P, xx + yy + zz, stretching + (xy * xy + xz * xz + yz * yz) / 4);
    }
  };
}

/** The strain rate √(2 S:S) in each cell [1/s]. It is zero until the velocity is first shared. */
export function strainRate(velocity: VectorField): DerivedField {
  const eachCell = strainInvariants(velocity);
  return new DerivedField(velocity.mesh, [velocity.shared], (rates) => {
    if (velocity.shared.version === 0) return;
    eachCell((cell, divergence, secondInvariant) => {
      rates[cell] = Math.sqrt(4 * secondInvariant + (2 / 3) * divergence * divergence);
    });
  });
}
