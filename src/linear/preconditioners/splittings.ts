// Preconditioners that work on each rank's own block, and share its storage with the matrix.
import { copy } from '../../kernels/kernels.js';
import type { Matrix } from '../matrices/matrix.js';
import type { Preconditioner } from '../solver.js';

/** The share of the dropped fill that goes to the diagonal. All of it would spoil rough errors. */
export const LUMPING = 0.7;

export function identity(A: Matrix): Preconditioner {
  return {
    update() {},
    apply(z, r) {
      copy(z, r);
      return A.kernels.dot(r, r, A.rows);
    },
  };
}

export function jacobi(A: Matrix): Preconditioner {
  const { update, solveDiagonal } = A.split({ kind: 'diagonal' });
  return { update, apply: solveDiagonal };
}

/**
 * Incomplete LU in diagonal form, M⁻¹ = (P + L) P⁻¹ (P + U). On a symmetric matrix it is incomplete
 * Cholesky, with pivots between those that keep the diagonal and those that keep the row sums.
 */
export function incompleteFactors(A: Matrix): Preconditioner {
  const { update, solveBoth } = A.split({
    kind: 'incomplete',
    bridgesCuts: A.shape.isSymmetric,
    lumping: A.shape.isSymmetric ? LUMPING : 0,
  });
  return { update, apply: solveBoth };
}
