import type { Preconditioner } from '../solver.js';
import type { SparseMatrix } from '../sparse-matrix.js';

/** A pivot below this share of its diagonal is rounding noise, or the matrix is no M-matrix. */
const SMALLEST_PIVOT = 1e-6;

/**
 * Diagonal incomplete Cholesky of each rank's own block: M⁻¹ = (P + L) P⁻¹ (P + U), with pivots P
 * such that M⁻¹ has the diagonal of A. It shares L and U with the matrix.
 */
export function incompleteCholesky(A: SparseMatrix): Preconditioner {
  const { kernels, lower: L, upper: U } = A;
  const inverse = A.newVector();

  return {
    update() {
      const { lanes, start, columns, values } = L;
      const shift = Math.log2(values.BYTES_PER_ELEMENT);
      for (let slice = 0, i = 0; slice < L.slices; slice++) {
        for (let lane = 0; lane < lanes && i < A.rows; lane++, i++) {
          let pivot = A.diagonal[i];
          for (let k = start[slice] * lanes + lane; k < start[slice + 1] * lanes; k += lanes) {
            pivot -= values[k] * values[k] * inverse[columns[k] >>> shift];
          }
          inverse[i] = 1 / (pivot > SMALLEST_PIVOT * A.diagonal[i] ? pivot : A.diagonal[i]);
        }
      }
    },

    apply(z, r) {
      kernels.forwardSweep(z, r, inverse, L.start, L.columns, L.values, L.passes, L.slices);
      return kernels.backwardSweep(z, r, inverse, U.start, U.columns, U.values, U.passes, U.slices);
    },
  };
}
