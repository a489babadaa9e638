import { clear, copy } from '../../kernels/kernels.js';
import type { Outcome, Preconditioner, Solver, StopReason } from '../solver.js';
import type { SparseMatrix } from '../sparse-matrix.js';

/** Conjugate gradients, for symmetric positive definite A and M. */
export function conjugateGradient(A: SparseMatrix, M: Preconditioner): Solver {
  const { comm, kernels, rows } = A;
  const r = A.newVector();
  const p = A.newVector();
  const z = A.newVector();
  const Ap = z; // Each is dead while the other lives, and one array keeps the cache warmer.

  return (x, b, { tolerance, maxIterations }) => {
    clear(x);
    copy(r, b);
    const firstNorm = A.norm(r);
    let residual = firstNorm === 0 ? 0 : 1;
    let iterations = 0;
    let rzOld = 0;
    const stop = (reason: StopReason): Outcome => ({ reason, iterations, residual });

    while (!(residual <= tolerance)) {
      if (iterations === maxIterations) return stop('iteration limit');
      const rz = comm.sum(M.apply(z, r));
      if (iterations === 0) copy(p, z);
      else kernels.combine(p, rz / rzOld, p, 1, z, rows);
      const curvature = comm.sum(A.apply(Ap, p));
      if (!Number.isFinite(curvature)) return stop('not finite');
      if (curvature <= 0) return stop('breakdown');
      residual =
        Math.sqrt(comm.sum(kernels.descend(x, r, rz / curvature, p, Ap, rows))) / firstNorm;
      rzOld = rz;
      iterations++;
    }
    return stop('converged');
  };
}
