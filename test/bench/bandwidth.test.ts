import { expect, test } from 'vitest';
import { runOnSphere } from '#bench/support/sphere-equation';

const program = new URL('../../dist/bench/bandwidth/bandwidth-program.js', import.meta.url);

test('the triad is as large as the matrix, and the product also moves two vectors', async () => {
  const rows = 7 * 4 ** 3;
  const [{ double, single }] = await runOnSphere(program, { cells: 4, threads: 2 });
  expect((double.product.bytes - double.triad.bytes) / rows).toBeCloseTo(16, 0);
  expect((single.product.bytes - single.triad.bytes) / rows).toBeCloseTo(8, 0);
  // Nearly seven values a row, and at most a column for each.
  expect(double.triad.bytes / rows).toBeGreaterThan(6 * 8);
  expect(double.triad.bytes / rows).toBeLessThan(9 * 12);
});
