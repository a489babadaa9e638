import { expect, test } from 'vitest';
import { allocate } from '#src/kernels/arena';
import { SINGLE } from '#src/kernels/kernels';
import { Corrector } from '#src/linear/corrector';
import { range, soloMatrix } from './finite-differences.js';

function correctionWith({ source = 1, coupling = -1 }) {
  const pairs = range(4).map((i) => [i, i + 1]);
  const A = soloMatrix(5, pairs, (i, j) => (i === j ? 2 : coupling));
  const choice = { method: 'symmetricGaussSeidel', preconditioner: 'none' };
  const corrector = new Corrector(A.sparsity, A.shape, SINGLE, choice);
  A.withCoefficients((coefficients) => corrector.setMatrix(coefficients));
  const [values, residual] = [0, 1].map((value) => allocate(Float64Array, 5).fill(value));
  residual[3] = source;
  corrector.correct(values, residual, { tolerance: 1e-6, maxIterations: 100 });
  return values;
}

test('a corrector solves a sound system', () => {
  // −u'' = 1 over 6 intervals peaks at 6² / 8.
  expect(correctionWith({})[2]).toBeCloseTo(4.5, 4);
});

test.each([
  ['an infinite residual', { source: Infinity }],
  ['a residual that is no number', { source: NaN }],
  ['a matrix that is no number', { coupling: NaN }],
  ['an overflow', { coupling: -1e15 }],
])('a corrector does not hide %s', (_, fault) => expect(correctionWith(fault)[2]).toBeNaN());
