import { expect, test } from 'vitest';
import { countIterations, MOST_STRETCHED, PROBLEMS } from './multigrid-problems.js';

const { sphere } = PROBLEMS;
const hard = Object.entries({ ...PROBLEMS, ...MOST_STRETCHED }).filter(
  ([name]) => !['sphere', 'drifting'].includes(name),
);

async function iterationsOf(cases, threads) {
  const results = (await countIterations(cases, threads)).flat();
  expect(results.map(({ reason }) => reason)).toEqual(cases.map(() => 'converged'));
  return results.map(({ iterations }) => iterations);
}

test.each([
  [20, 20],
  [80, 25],
])(
  'at %i cells an edge, 1e8 takes at most %i iterations, and 64 threads add 25%%',
  async (cells, limit) => {
    const [serial] = await iterationsOf([sphere(cells)], 1);
    const [parallel] = await iterationsOf([sphere(cells)], 64);
    console.log({ cells, serial, parallel });
    expect(Math.max(serial, parallel)).toBeLessThanOrEqual(limit);
    expect(parallel).toBeLessThanOrEqual(1.25 * serial);
  },
);

test('jumps, stretched cells and a singular matrix take at most 40 at 200,000 cells', async () => {
  const counts = await iterationsOf(
    hard.map(([, problem]) => problem(30)),
    7,
  );
  console.log(Object.fromEntries(hard.map(([name], k) => [name, counts[k]])));
  expect(Math.max(...counts)).toBeLessThanOrEqual(40);
});
