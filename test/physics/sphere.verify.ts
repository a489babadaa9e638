import { test } from 'vitest';
import { errorsOf, example, maxDifference, solve } from '../support/running.js';
import { heatedSphere } from '../support/series.js';
import { rowsOf } from '../support/verification.js';

const SERIES = 'Series solution (Nance 2020)';

test('the sphere is second order over 10, 20 and 40 cells an edge', async () => {
  const errors = [];
  for (const cells of [10, 20, 40]) {
    const set = [`mesh.sphere.cells=${cells}`, 'time.end=0.08', 'output=null', 'probes=null'];
    const { state } = await solve(example('sphere'), { set });
    errors.push(errorsOf(state(), heatedSphere(0.08)).rms);
  }
  const orders = [Math.log2(errors[0] / errors[1]), Math.log2(errors[1] / errors[2])];
  rowsOf('Conduction in a sphere, 10 to 40 cells an edge', SERIES).atLeast(
    1.9,
    'Least L2 order',
    Math.min(...orders),
  );
});

test.each([
  ['heun', 1e-5, []],
  ['crankNicolson', 1e-4, ['solver.tolerance=1e-10']],
])(
  'the sphere meets its limits with %s steps of %f, as in the paper',
  async (scheme, step, more) => {
    const set = [`time.scheme=${scheme}`, `time.step=${step}`, ...more];
    const { state } = await solve(example('sphere'), { set });
    const rows = rowsOf(`Conduction in a sphere, ${scheme}`, SERIES);
    for (const time of [0.02, 0.08, 0.14, 0.26])
      rows.atMost(
        time === 0.02 ? 0.1 : 0.035,
        `Largest error at t = ${time}`,
        errorsOf(state(time), heatedSphere(time)).max,
      );
  },
);

test('1, 2, 3, 7 and 64 threads agree to 1e-8 of the range', async () => {
  const set = ['time.end=0.02', 'solver.tolerance=1e-10'];
  const field = async (threads) =>
    (await solve(example('sphere'), { threads, set })).state().temperature;
  const serial = await field(1);
  for (const threads of [2, 3, 7, 64]) {
    const difference = maxDifference(await field(threads), serial) / 9;
    rowsOf('Conduction in a sphere, by thread count', 'Invariance').atMost(
      1e-8,
      `${threads} threads less 1, over the range`,
      difference,
    );
  }
});

test("adaptive steps reach the large sphere's error in half its steps", async () => {
  const error = async (set) => {
    const { summary, state } = await solve(example('sphere-large'), { set });
    return { steps: summary.steps, rms: errorsOf(state(), heatedSphere(0.08)).rms };
  };
  const [fixed, adaptive] = [await error([]), await error(['time.adaptive=true'])];
  const rows = rowsOf('Conduction in a sphere, adaptive against fixed steps', SERIES);
  rows.atMost(0.5, 'Ratio of steps', adaptive.steps / fixed.steps);
  rows.atMost(1, 'Ratio of L2 errors', adaptive.rms / fixed.rms);
});
