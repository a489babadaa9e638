import { expect, test } from 'vitest';
import { ScalarField } from '#src/fv/fields/scalar-field';
import { fixedValue } from '#src/fv/boundary-conditions';
import * as fvm from '#src/fv/fvm';
import { property } from '#src/fv/property';
import { DOUBLE, SINGLE } from '#src/kernels/kernels';
import { conjugateGradient } from '#src/linear/krylov/conjugate-gradient';
import { createPreconditioner } from '#src/linear/preconditioners/table';
import { SparseMatrix } from '#src/linear/matrices/sparse-matrix';
import { generateMesh } from '#src/mesh/generators/generate';
import { arrangeMeeting, ThreadCommunicator } from '#src/parallel/thread-communicator';
import { polyhedralCube, tetrahedralCube } from '../support/meshes.js';
import { subdomainOf } from '../support/pieces.js';

/** rate × volume − ∇², with fixed values all round, on one rank. */
function heatMatrix(whole, rate, precision) {
  const comm = new ThreadCommunicator(arrangeMeeting(1, 1), 0);
  const mesh = subdomainOf(comm, whole);
  const [zero, one] = [0, 1].map((value) => property(value, []));
  const T = new ScalarField(
    'T',
    mesh,
    mesh.boundary.patches.map(() => fixedValue(zero)),
  );
  const schemes = { gradient: 'leastSquares', correction: 'overRelaxed' };
  const diffusion = fvm.laplacian({ diffusivity: [one] }, T, schemes);
  const equation = fvm.ddt([one], T).minus(diffusion).equals(fvm.source(zero, T));
  equation.update(0);
  const A = new SparseMatrix(mesh.sparsity, { blockSize: 1, isSymmetric: true }, precision);
  equation.withMatrix(rate, (coefficients) => A.assign(coefficients));
  return A;
}

function solveFor(A, name, expected, tolerance) {
  const M = createPreconditioner(name, A, false);
  M.update();
  const [x, b] = [A.newVector(), A.newVector()];
  x.set(x.map((_, i) => expected(i)));
  A.apply(b, x);
  const outcome = conjugateGradient(A, M)(x, b, { tolerance, maxIterations: 500 });
  return { ...outcome, error: Math.max(...x.map((value, i) => Math.abs(value - expected(i)))) };
}

test.each([
  ['single', SINGLE, 1e-6],
  ['double', DOUBLE, 1e-13],
])('in %s precision, a known solution comes back on any cells', (_, precision, tolerance) => {
  for (const mesh of [tetrahedralCube(5), polyhedralCube(5)]) {
    const A = heatMatrix(mesh, 10, precision);
    const jacobi = solveFor(A, 'jacobi', Math.cos, tolerance);
    const cholesky = solveFor(A, 'incompleteCholesky', Math.cos, tolerance);
    expect(Math.max(jacobi.error, cholesky.error)).toBeLessThan(200 * tolerance);
    expect(cholesky.iterations).toBeLessThan(0.6 * jacobi.iterations);
  }
});

test('incomplete Cholesky is exact on a tridiagonal matrix, whose rows all chain', () => {
  const A = heatMatrix(generateMesh({ box: { size: [1], cells: [37] } }), 500, SINGLE);
  expect(solveFor(A, 'incompleteCholesky', Math.cos, 1e-5).iterations).toBe(1);
});

test("Jacobi CG solves the paper's Crank-Nicolson step on the sphere in 12 iterations", () => {
  const A = heatMatrix(generateMesh({ sphere: { radius: 1, cells: 20 } }), 2 / 1e-4, DOUBLE);
  const { reason, iterations } = solveFor(A, 'jacobi', (i) => 1 / A.scales[i], 1e-10);
  expect(reason).toBe('converged');
  expect(iterations).toBeLessThanOrEqual(12);
});
