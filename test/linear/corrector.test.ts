import { expect, test } from 'vitest';
import { allocate } from '#src/kernels/arena';
import { SINGLE } from '#src/kernels/kernels';
import { Corrector } from '#src/linear/corrector';
import { range, soloMatrix } from './finite-differences.js';

function correctionWith(entry) {
  const pairs = range(4).map((i) => [i, i + 1]);
  const A = soloMatrix(5, pairs, (i, j) => (i === j ? 2 : -1));
  const choice = { method: 'cg', preconditioner: 'jacobi' };
  const corrector = new Corrector(A.sparsity, A.shape, SINGLE, choice);
  A.withCoefficients((coefficients) => corrector.setMatrix(coefficients));
  const [values, residual] = [0, 1].map((value) => allocate(Float64Array, 5).fill(value));
  residual[3] = entry;
  corrector.correct(values, residual, { tolerance: 1e-6, maxIterations: 20 });
  return values;
}

test('a corrector solves a sound system, and does not hide that it could not start', () => {
  // −u'' = 1 over 6 intervals peaks at 6² / 8.
  expect(correctionWith(1)[2]).toBeCloseTo(4.5, 4);
  expect(correctionWith(Infinity)[2]).toBeNaN();
});
