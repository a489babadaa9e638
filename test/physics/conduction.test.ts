import { expect, test } from 'vitest';
import { errorsOf, example, maxDifference, solve, UNIT_MATERIAL } from '../support/running.js';
import { longTest } from '../support/system.js';

const SCHEMES = ['explicitEuler', 'heun', 'implicitEuler', 'crankNicolson', 'bdf2'];
const sphere = (cells, grading = 1) => ({ sphere: { radius: 1, cells, grading } });

test.each([
  [{ scheme: 'explicitEuler' }, 1],
  [{ scheme: 'heun' }, 2],
  [{ scheme: 'implicitEuler' }, 1],
  [{ scheme: 'theta', theta: 0.7 }, 1],
  [{ scheme: 'crankNicolson' }, 2],
  [{ scheme: 'crankNicolson', dampedStart: false }, 2],
  [{ scheme: 'bdf2' }, 2],
])('%o has order %i with default solver settings', async (time, order) => {
  // A field that is linear in space has no spatial error, even on the sphere's skewed cells.
  const exact = '(2 + x) * exp(-3*t)';
  const error = async (steps) => {
    const { summary } = await solve({
      mesh: sphere(2),
      material: { density: '1 + t', specificHeat: 20, conductivity: '1 + t' },
      heatSource: `-60 * (1 + t) * ${exact}`,
      initial: { temperature: exact },
      boundaries: { surface: { temperature: exact } },
      time: { end: 1, step: 1 / steps, ...time },
      exact,
    });
    return summary.error.l2;
  };
  expect(Math.log2((await error(100)) / (await error(200)))).toBeCloseTo(order, 0.7);
});

test.each(SCHEMES)('%s conserves heat to the tolerance', async (scheme) => {
  const { state } = await solve(
    {
      mesh: { box: { size: [2, 1, 1], cells: [9, 5, 4], grading: [3, 0.5, 1] } },
      material: { density: 2, specificHeat: 3, conductivity: '1 + x' },
      heatSource: '4 * y',
      initial: { temperature: 'x' },
      boundaries: {
        xmin: { heatFlux: 5 },
        xmax: { heatFlux: '-2 * z' },
        ymin: 'insulated',
        ymax: 'symmetry',
        zmin: 'insulated',
        zmax: 'insulated',
      },
      time: { end: 0.1, step: 0.002, scheme },
      solver: { tolerance: 1e-10 },
    },
    { threads: 1 + (SCHEMES.indexOf(scheme) % 3) },
  );
  const { temperature, volumes } = state();
  const heat = temperature.reduce((sum, value, cell) => sum + 6 * value * volumes[cell], 0);
  expect(heat).toBeCloseTo(6 * 2 + 0.1 * (5 - 1 + 4), 10);
});

test('a loose tolerance does not leak heat step after step', async () => {
  const { summary } = await solve({
    mesh: sphere(6),
    material: UNIT_MATERIAL,
    heatSource: '1 + 5 * x',
    initial: { temperature: 0 },
    boundaries: { surface: 'insulated' },
    time: { end: 2, step: 0.005 },
    solver: { tolerance: 0.01 },
  });
  const heatOfOneStep = 0.005;
  expect(Math.abs(summary.temperature.mean - 2)).toBeLessThan(0.1 * heatOfOneStep);
});

longTest('thread counts and the outer blocks agree, and a repeat gives the same bits', async () => {
  const set = ['mesh.sphere.cells=6', 'time.end=0.005', 'solver.tolerance=1e-11'];
  const field = async (threads, ...more) =>
    (await solve(example('sphere'), { threads, set: [...set, ...more] })).state().temperature;
  const serial = await field(1);
  for (const threads of [2, 3, 7]) {
    expect(maxDifference(await field(threads), serial)).toBeLessThan(9e-8);
  }
  expect(maxDifference(await field(3, 'partitioner=bisection'), serial)).toBeLessThan(9e-8);
  expect(maxDifference(await field(2, 'solver.preconditioner=jacobi'), serial)).toBeLessThan(9e-8);
  expect(await field(3)).toEqual(await field(3));

  const block = (k) => serial.slice(216 * k, 216 * (k + 1)).sort();
  for (let k = 2; k <= 6; k++) expect(maxDifference(block(k), block(1))).toBeLessThan(1e-7);
});

test.each([1, 2, 5])('a steady linear field is exact on skewed cells, on %i', async (threads) => {
  const linear = '1 + 2*x - 3*y + z';
  const { summary } = await solve(
    {
      mesh: sphere(4, 0.3),
      material: { conductivity: 7 },
      boundaries: { surface: { temperature: linear } },
      solver: { tolerance: 1e-12 },
      probes: { inside: [0.3, -0.2, 0.55] },
      exact: linear,
    },
    { threads },
  );
  expect(summary.error.l2).toBeLessThan(1e-10);
  expect(summary.probes.inside.temperature).toBeCloseTo(2.75, 9);
});

longTest('the steady sphere with a source is second order', async () => {
  const error = async (cells) => {
    const { state } = await solve({
      mesh: sphere(cells),
      material: { conductivity: 2 },
      heatSource: 12,
      boundaries: { surface: { temperature: 0 } },
    });
    return errorsOf(state(), (x, y, z) => 1 - x * x - y * y - z * z).rms;
  };
  expect(Math.log2((await error(8)) / (await error(16)))).toBeGreaterThan(1.9);
});

test.each([
  [1e-6, 1e-20, 0],
  [1e6, 1e20, 0],
  [1, 1, 1e4],
])('lengths of %d m and temperatures of %d K above %d change nothing', async (L, dT, offset) => {
  const scaled = async (length, range, base) => {
    const { state } = await solve({
      mesh: { ...sphere(4), scale: length },
      material: UNIT_MATERIAL,
      initial: { temperature: base },
      boundaries: { surface: { temperature: base + range } },
      time: { end: 0.05 * length ** 2, step: 0.005 * length ** 2 },
      solver: { tolerance: 1e-8 },
    });
    return state().temperature.map((value) => (value - base) / range);
  };
  expect(maxDifference(await scaled(L, dT, offset), await scaled(1, 1, 0))).toBeLessThan(1e-8);
});

test.each([1, 1e9])('steps of %d s reach the steady state and stay there', async (step) => {
  const { summary } = await solve({
    mesh: sphere(5),
    material: UNIT_MATERIAL,
    initial: { temperature: 0 },
    boundaries: { surface: { temperature: 'x' } },
    time: { end: 60 * step, step },
    exact: 'x',
  });
  expect(summary.error.l2).toBeLessThan(1e-11);
});

test('a field can decay through the whole range of doubles', async () => {
  const { summary } = await solve({
    mesh: sphere(3),
    material: UNIT_MATERIAL,
    initial: { temperature: 1 },
    boundaries: { surface: { temperature: 0 } },
    time: { end: 4000, step: 10, scheme: 'implicitEuler' },
  });
  expect(Math.abs(summary.temperature.max)).toBeLessThan(1e-100);
});

test('one cell runs on more threads than it can use', async () => {
  const { summary } = await solve(
    {
      mesh: { box: { size: [1], cells: [1] } },
      material: UNIT_MATERIAL,
      heatSource: 3,
      initial: { temperature: 1 },
      boundaries: { xmin: 'insulated', xmax: 'insulated' },
      time: { end: 2, step: 0.5 },
    },
    { threads: 4 },
  );
  expect(summary.threads).toBe(1);
  expect(summary.temperature.mean).toBeCloseTo(7, 5);
});
