import { expect, test } from 'vitest';
import { errorsOf, example, maxDifference, solve } from '../support/running.js';
import { heatedSphere } from '../support/series.js';

test('the sphere is second order over 10, 20 and 40 cells an edge', async () => {
  const errors = [];
  for (const cells of [10, 20, 40]) {
    const set = [`mesh.sphere.cells=${cells}`, 'time.end=0.08', 'output=null', 'probes=null'];
    const { state } = await solve(example('sphere'), { set });
    errors.push(errorsOf(state(), heatedSphere(0.08)).rms);
  }
  const orders = [Math.log2(errors[0] / errors[1]), Math.log2(errors[1] / errors[2])];
  console.log('L2 errors', errors, 'orders', orders);
  expect(Math.min(...orders)).toBeGreaterThan(1.9);
});

test.each([
  ['heun', 1e-5, []],
  ['crankNicolson', 1e-4, ['solver.tolerance=1e-10']],
])(
  'the sphere meets its limits with %s steps of %f, as in the paper',
  async (scheme, step, more) => {
    const set = [`time.scheme=${scheme}`, `time.step=${step}`, ...more];
    const { state } = await solve(example('sphere'), { set });
    for (const time of [0.02, 0.08, 0.14, 0.26]) {
      expect(errorsOf(state(time), heatedSphere(time)).max).toBeLessThan(
        time === 0.02 ? 0.1 : 0.035,
      );
    }
  },
);

test('1, 2, 3, 7 and 64 threads agree to 1e-8 of the range', async () => {
  const set = ['time.end=0.02', 'solver.tolerance=1e-10'];
  const field = async (threads) =>
    (await solve(example('sphere'), { threads, set })).state().temperature;
  const serial = await field(1);
  for (const threads of [2, 3, 7, 64]) {
    expect(maxDifference(await field(threads), serial) / 9).toBeLessThan(1e-8);
  }
});

test("adaptive steps reach the large sphere's error in half its steps", async () => {
  const error = async (set) => {
    const { summary, state } = await solve(example('sphere-large'), { set });
    return { steps: summary.steps, rms: errorsOf(state(), heatedSphere(0.08)).rms };
  };
  const [fixed, adaptive] = [await error([]), await error(['time.adaptive=true'])];
  console.log({ fixed, adaptive });
  expect(adaptive.steps).toBeLessThanOrEqual(fixed.steps / 2);
  expect(adaptive.rms).toBeLessThanOrEqual(fixed.rms);
});
