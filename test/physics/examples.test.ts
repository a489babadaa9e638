import { expect, test } from 'vitest';
import { errorsOf, example, solve } from '../support/running.js';
import { F, G, heatedSphere } from '../support/series.js';
import { longTest } from '../support/system.js';

const slab = (t) => (x) => 1 + 4 * x + F(x, t) - 4 * G(x, t);
const cube = (t) => (x, y, z) => 10 - 9 * F(x, t) * F(y, t) * F(z, t);
const square = (t) => (x, y) =>
  1 + x + 2 * y - 0.5 * F(x, t) * F(y, t) - G(x, t) * F(y, t) - 2 * F(x, t) * G(y, t);

longTest('the sphere meets its limits, and improves on a mesh half as fine', async () => {
  const fine = await solve(example('sphere'), { threads: 2 });
  const coarse = await solve(example('sphere'), { set: ['mesh.sphere.cells=10'] });
  for (const time of [0.02, 0.08, 0.14, 0.26]) {
    const errors = errorsOf(fine.state(time), heatedSphere(time));
    expect(errors.max).toBeLessThan(time === 0.02 ? 0.1 : 0.035);
    expect(errorsOf(coarse.state(time), heatedSphere(time)).rms / errors.rms).toBeGreaterThan(3.3);
  }
  expect(fine.summary.error.l2).toBeCloseTo(errorsOf(fine.state(), heatedSphere(0.26)).rms, 8);
  expect(fine.summary.probes.halfRadius.temperature).toBeCloseTo(9.119538, 1.7);
});

longTest.each([
  ['slab-symmetric', 0.2, (t) => (x) => 10 - 9 * F(x, t), 'max', 1e-3],
  ['slab-asymmetric', 0.02, slab, 'percent', 0.4],
  ['slab-graded', 0.02, slab, 'percent', 1.3],
  ['square', 0.01, square, 'percent', 3],
  ['cube', 0.025, cube, 'percent', 0.65],
  ['cube-explicit', 0.01, cube, 'max', 0.11],
  ['cube-explicit', 0.02, cube, 'max', 0.06],
])('%s at t = %f meets its limit', async (name, time, exact, measure, limit) => {
  const { state } = await solve(example(name), { threads: 3 });
  expect(errorsOf(state(time), exact(time))[measure]).toBeLessThan(limit);
});

test('the graded square is second order', async () => {
  const error = async (set) => {
    const { state } = await solve(example('square-graded'), { set: ['time.end=0.028', ...set] });
    return errorsOf(state(), square(0.028)).rms;
  };
  const graded = (n) => [`mesh.box.cells=[${n},${n}]`, 'mesh.box.grading=[0.2,{parabolic: 1}]'];
  expect(Math.log2((await error(graded(20))) / (await error(graded(40))))).toBeGreaterThan(1.9);
});

test('Crank-Nicolson rings as the theory says, and a damped start cures it', async () => {
  const ringing = await solve(example('slab-ringing'), { threads: 2 });
  const expected = { 0.016: 1.112, 0.032: 0.617, 0.048: 0.364 };
  for (const [time, error] of Object.entries(expected)) {
    const { max } = errorsOf(ringing.state(Number(time)), slab(Number(time)));
    expect(Math.abs(max / error - 1)).toBeLessThan(0.02);
  }
  const damped = await solve(example('slab-ringing'), { set: ['time.dampedStart=true'] });
  expect(errorsOf(damped.state(0.016), slab(0.016)).max).toBeLessThan(0.006);
});
