import { release } from '../../kernels/arena.js';
import type { Preconditioner } from '../solver.js';
import type { SparseMatrix } from '../sparse-matrix.js';

/** The share of the dropped fill that goes to the diagonal. All of it would spoil rough errors. */
const RELAXATION = 0.7;

/**
 * Relaxed incomplete Cholesky of each rank's own block, in diagonal
 * form: M⁻¹ = (P + L) P⁻¹ (P + U), which shares L and U with the matrix. The pivots P lie between
 * those that keep the matrix's diagonal and those that keep its row sums.
 */
export function incompleteCholesky(A: SparseMatrix): Preconditioner {
  const { kernels, lower: L, upper: U } = A;
  const inverse = A.newVector();

  return {
    update() {
      const { scales, diagonal } = A;
      const uniform = A.newVector();
      const upperSums = A.newVector();
      for (let i = 0; i < A.rows; i++) uniform[i] = 1 / scales[i];
      kernels.triangleProduct(upperSums, uniform, U.start, U.columns, U.values, U.slices);
      kernels.incompletePivots(
        inverse,
        diagonal,
        RELAXATION,
        scales,
        upperSums,
        L.start,
        L.columns,
        L.values,
        L.passes,
        L.slices,
      );
      release(uniform, upperSums);
    },

    apply(z, r) {
      kernels.forwardSweep(z, r, inverse, L.start, L.columns, L.values, L.passes, L.slices);
      return kernels.backwardSweep(z, r, inverse, U.start, U.columns, U.values, U.passes, U.slices);
    },
  };
}
