import { expect, test } from 'vitest';
import { countIterations, PROBLEMS } from './multigrid-problems.js';

const { sphere, drifting, ...hard } = PROBLEMS;

test.each([1, 2, 5])(
  'on %i threads, the sphere takes 20 iterations and hard cases 40',
  async (threads) => {
    const cases = [sphere(20), ...Object.values(hard).map((problem) => problem(10))];
    const results = (await countIterations(cases, threads)).flat();
    results.forEach(({ reason, iterations, residual }, k) => {
      expect(reason).toBe('converged');
      expect(iterations).toBeLessThanOrEqual(k === 0 ? 20 : 40);
      // With 1e6 between its entries, a matrix's rounding hides the last digits of its residual.
      expect(residual).toBeLessThan(k === 0 ? 1.01e-8 : 1e-6);
    });
  },
);

test('aggregates are kept while coefficients drift, and formed again after that', async () => {
  const [results] = await countIterations([drifting(10)], 3, [0, 0.3, 0.6, 5]);
  expect(results.map(({ builds }) => builds)).toEqual([1, 1, 1, 2]);
  expect(Math.max(...results.map(({ iterations }) => iterations))).toBeLessThanOrEqual(20);
});
