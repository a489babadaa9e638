import { copy } from '../../kernels/kernels.js';
import type { Matrix } from '../matrices/matrix.js';
import type { Preconditioner } from '../solver.js';
import type { Coefficients } from '../sparsity.js';

/** The products with the matrix in one application. */
const DEGREE = 3;
/** Eigenvalues down to this share of the bound are damped; the method sees to the rest. */
const LOWER_END = 1 / 30;

/**
 * A fixed polynomial in D⁻¹A, times D⁻¹, for the plain diagonal D. It needs no reduction, does not
 * depend on the partition, and is definite if A is, since no eigenvalue lies above its interval.
 */
export function chebyshev(A: Matrix): Preconditioner {
  const { kernels, rows, scales } = A;
  const { blockSize } = A.shape;
  const inverseDiagonal = A.newVector();
  const step = A.newVector();
  const rest = A.newVector();
  let bound = 0;

  return {
    update() {
      A.withCoefficients((coefficients) => {
        const diagonal = new Float64Array(rows).map(
          (_, i) => coefficients.diagonal[i * blockSize + (i % blockSize)],
        );
        for (let i = 0; i < rows; i++) inverseDiagonal[i] = 1 / (diagonal[i] * scales[i] ** 2);
        bound = gershgorinBound(A, coefficients, diagonal);
      });
    },

    apply(z, r) {
      const centre = (bound * (1 + LOWER_END)) / 2;
      const radius = bound - centre;
      kernels.multiplyAndDot(rest, inverseDiagonal, r, rows);
      kernels.combine(step, 1 / centre, rest, 0, rest, rows);
      copy(z, step);
      let rhoOld = radius / centre;
      for (let k = 0; k < DEGREE; k++) {
        const rho = 1 / ((2 * centre) / radius - rhoOld);
        A.residual(rest, r, z);
        kernels.multiplyAndDot(rest, inverseDiagonal, rest, rows);
        kernels.combine(step, rho * rhoOld, step, (2 * rho) / radius, rest, rows);
        kernels.combine(z, 1, z, 1, step, rows);
        rhoOld = rho;
      }
      return kernels.dot(z, r, rows);
    },
  };
}

/** A bound on the eigenvalues of D⁻¹A. Using rows and columns gives Aᵀ the same one. Collective. */
function gershgorinBound(A: Matrix, coefficients: Coefficients, diagonal: Float64Array): number {
  const { rows, haloCount, first, second } = A.sparsity;
  const size = A.shape.blockSize;
  const rowSums = new Float64Array(size * (rows + haloCount));
  const columnSums = new Float64Array(rowSums.length);
  const addBlock = (blocks: Float64Array, k: number, row: number, column: number): void => {
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) {
        const magnitude = Math.abs(blocks[(k * size + j) * size + i]);
        rowSums[row * size + i] += magnitude;
        columnSums[column * size + j] += magnitude;
      }
    }
  };
  for (let row = 0; row < rows; row++) addBlock(coefficients.diagonal, row, row, row);
  for (let k = 0; k < first.length; k++) {
    addBlock(coefficients.upper, k, first[k], second[k]);
    addBlock(coefficients.lower, k, second[k], first[k]);
  }

  const boundFrom = (sums: Float64Array): number =>
    A.comm.max(diagonal.reduce((most, entry, i) => Math.max(most, sums[i] / Math.abs(entry)), 0));
  return Math.min(boundFrom(rowSums), boundFrom(columnSums));
}
