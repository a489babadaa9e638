import { expect, test } from 'vitest';
import { allocate, peakBytes } from '#src/kernels/arena';
import { DOUBLE } from '#src/kernels/kernels';
import { DefectCorrection } from '#src/linear/defect-correction';
import { range, soloMatrix } from './finite-differences.js';

test('a steady system can be solved again and again in the same memory', () => {
  const size = 199;
  const pairs = range(size - 1).map((i) => [i, i + 1]);
  const A = soloMatrix(size, pairs, (i, j) => (i === j ? 2 : -1));
  const choice = { method: 'cg', preconditioner: 'multigrid' };
  const likeness = { shape: A.shape, isExact: false };
  const correction = new DefectCorrection(A.sparsity, DOUBLE, choice, likeness);
  A.withCoefficients((coefficients) => correction.setMatrix(coefficients));
  const [unknowns, source, inflow] = range(3).map(() => allocate(Float64Array, size));
  const system = {
    unknowns,
    changed() {},
    residual() {
      A.residual(inflow, source, unknowns);
      return inflow;
    },
  };

  const peaks = range(20).map((k) => {
    source.fill(k + 1);
    correction.solve(system, { tolerance: 1e-10, maxIterations: 100 });
    // −u'' = s over 200 intervals peaks at s 200² / 8.
    expect(unknowns[99] / (k + 1)).toBeCloseTo(5000, 4);
    return peakBytes();
  });
  expect(peaks.at(-1)).toBe(peaks[0]);
});
