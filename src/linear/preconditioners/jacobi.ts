import type { Preconditioner } from '../solver.js';
import type { SparseMatrix } from '../sparse-matrix.js';

export function jacobi(A: SparseMatrix): Preconditioner {
  const inverse = A.newVector();
  return {
    update() {
      for (let i = 0; i < A.rows; i++) inverse[i] = 1 / A.diagonal[i];
    },
    apply: (z, r) => A.kernels.multiplyAndDot(z, inverse, r, A.rows),
  };
}
