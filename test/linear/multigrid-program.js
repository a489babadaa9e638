// Solves the two-point conduction matrices of some cases by multigrid CG, and counts iterations.
import { DOUBLE } from '#src/kernels/kernels';
import { conjugateGradient } from '#src/linear/krylov/conjugate-gradient';
import { SparseMatrix } from '#src/linear/matrices/sparse-matrix';
import { Multigrid } from '#src/linear/multigrid/multigrid';
import { SYMMETRIC } from '#src/linear/sparsity';
import { conductionProblem } from '#src/physics/conduction/conduction';
import { subdomainOf } from '../support/pieces.js';

/** Each of `problems` has `settings`, a `whole` mesh, and the `times` at which to solve it. */
export default (comm, problems) =>
  problems.map(({ settings, whole, times = [0] }) => {
    const { equation } = conductionProblem(subdomainOf(comm, whole), settings);
    const A = new SparseMatrix(equation.field.mesh.sparsity, SYMMETRIC, DOUBLE);
    const M = new Multigrid(A, true);
    const solve = conjugateGradient(A, M);
    const [x, b, r] = [A.newVector(), A.newVector(), A.newVector()];

    return times.map((time) => {
      equation.update(time);
      equation.withMatrix(0, (coefficients) => A.assign(coefficients, 1));
      b.set(equation.residual().subarray(0, A.rows));
      M.update();
      const { reason, iterations } = solve(x, b, { tolerance: 1e-8, maxIterations: 200 });
      A.residual(r, b, x);
      return { reason, iterations, residual: A.norm(r) / A.norm(b), builds: M.builds };
    });
  });
