import { findOutwardAreas, findAzimuth } from '../../mesh/outward-areas.js';
import { DerivedField } from '../fields/derived-field.js';
import { derivative, inCells, release, type Operand } from '../fields/formulas.js';
import type { VectorField } from '../fields/vector-field.js';

/** Row i has the derivatives of component i along x, y and z [1/s]. Collective. */
function velocityGradient({ components }: VectorField): Operand[][] {
  const gradients = components.map(({ diffusion }) => diffusion.gradients());
  return [0, 1, 2].map((i) =>
    [0, 1, 2].map((j) => (gradients[i] && gradients[j] ? derivative(gradients[i], j) : 0)),
  );
}

/**
 * Returns the means to find, in each cell, ∇·u [1/s], and ½ D:D for the deviatoric rate of strain D
 * [1/s²]. Those are collective.
 */
export function strainInvariants(
  velocity: VectorField,
): (divergences: Float64Array, secondInvariants: Float64Array) => void {
  const { mesh } = velocity;
  const outward = mesh.axis && findOutwardAreas(mesh);
  // A ring that moves outwards is stretched along this direction.
  const [nx, ny, nz] = findAzimuth(mesh);
  return (divergences, secondInvariants) => {
    const [[ux, uy, uz], [vx, vy, vz], [wx, wy, wz]] = velocityGradient(velocity);
    for (let P = 0; outward && P < mesh.cellCount; P++)
      divergences[P] = velocity.along(P, outward, P) / mesh.volumes[P];
    inCells(mesh)`hoop = ${outward ? divergences : 0};
      xx = ${ux} + hoop * ${nx * nx}; yy = ${vy} + hoop * ${ny * ny}; zz = ${wz} + hoop * ${nz * nz};
      xy = ${uy} + ${vx} + hoop * ${2 * nx * ny};
      xz = ${uz} + ${wx} + hoop * ${2 * nx * nz};
      yz = ${vz} + ${wy} + hoop * ${2 * ny * nz};
      ${divergences} = xx + yy + zz;
      ${secondInvariants} = ((xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2) / 6 + (xy ** 2 + xz ** 2 + yz ** 2) / 4`;
  };
}

/** The strain rate √(2 S:S) in each cell [1/s]. It is zero until the velocity is first shared. */
export function strainRate(velocity: VectorField): DerivedField {
  const { mesh, shared } = velocity;
  const findInvariants = strainInvariants(velocity);
  return new DerivedField(mesh, [shared], (rates) => {
    if (shared.version === 0) return;
    const divergences = mesh.newOwnedArray();
    findInvariants(divergences, rates);
    inCells(mesh)`${rates} = sqrt(4 * ${rates} + ${2 / 3} * ${divergences} ** 2)`;
    release(divergences);
  });
}

/** Sets `out` to the size of the vorticity in each cell [1/s]. Collective. */
export function findVorticity(out: Float64Array, velocity: VectorField): void {
  const [[, uy, uz], [vx, , vz], [wx, wy]] = velocityGradient(velocity);
  inCells(
    velocity.mesh,
  )`${out} = sqrt((${wy} - ${vz}) ** 2 + (${uz} - ${wx}) ** 2 + (${vx} - ${uy}) ** 2)`;
}
