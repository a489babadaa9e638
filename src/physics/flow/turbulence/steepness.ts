import { inCells, onInnerFaces, release, type Operand } from '../../../fv/fields/formulas.js';
import type { FlowFaces } from '../../../fv/flow/faces.js';
import { newCoefficients, SYMMETRIC, releaseCoefficients } from '../../../linear/sparsity.js';

/** The excess is raised by this factor, which also makes up for the geometric mean in a channel's buffer layer. */
const FACTOR = 1.3;

/**
 * Where the stress hardly varies, the shear is stress / (ν + ν_t). A cell's gradient is the mean of that over
 * its faces, which overstates it where coarse cells span the buffer layer. Returns the means to divide a
 * shear by that excess, which vanishes with the square of the cells' size. Collective.
 */
export function steepnessCorrection(
  faces: FlowFaces,
  distances: Float64Array,
): (shear: Float64Array, nu: Operand, nuT: Float64Array) => void {
  const { mesh, areaOverDistance } = faces;
  // Each face counts as far as it lies across the way to the wall.
  const [weights, sums] = [faces.newArray(), mesh.newOwnedArray()];
  onInnerFaces(
    mesh,
  )`${weights} = ${areaOverDistance} * abs(${faces.atOwner(distances)} - ${faces.atNeighbour(distances)})`;
  const matrix = newCoefficients(mesh.sparsity, SYMMETRIC);
  faces.addLaplacian(matrix, 1, weights);
  inCells(mesh)`${sums} = max(${matrix.diagonal}, ${Number.MIN_VALUE})`;
  releaseCoefficients(matrix);

  return (shear, nu, nuT) => {
    // A face takes the geometric mean of two viscosities.
    const [q, rises] = [mesh.newCellArray(), mesh.newCellArray()];
    inCells(mesh)`${q} = 1 / sqrt(${nu} + ${nuT})`;
    mesh.exchange(q);
    faces.addInflows(rises, 1, weights, q);
    inCells(mesh)`${shear} *= ${q} / (${q} + ${FACTOR} * max(${rises}, 0) / ${sums})`;
    release(q, rises);
  };
}
