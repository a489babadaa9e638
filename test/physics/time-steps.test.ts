import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { example, maxDifference, readTable, solve, UNIT_MATERIAL } from '../support/running.js';
import { longTest, temporaryFolder } from '../support/system.js';

const lump = {
  mesh: { box: { size: [1], cells: [1] } },
  material: UNIT_MATERIAL,
  boundaries: { '*': 'insulated' },
  probes: { lump: [0.5] },
};
const history = (out) => readTable(join(out, 'probes.csv')).rows;

// Moukalled et al. (2016), chapter 13, recomputed to more digits.
test.each([
  [{ scheme: 'explicitEuler', step: 0.1 }, [0.9, 0.81, 0.729]],
  [{ scheme: 'implicitEuler', step: 0.1 }, [0.909091, 0.826446, 0.751315]],
  [{ scheme: 'crankNicolson', step: 0.1, dampedStart: false }, [0.904762, 0.818594, 0.740633]],
  [{ scheme: 'bdf2', step: 0.05 }, [0.906298, 0.820158, 0.742066]],
])('lumped cooling with %o', async (time, expected) => {
  const { out } = await solve({
    ...lump,
    heatSource: '-T',
    initial: { temperature: 1 },
    time: { end: 0.3, ...time },
  });
  const values = history(out).filter(([t]) => [0.1, 0.2, 0.3].includes(t));
  expect(
    maxDifference(
      expected,
      values.map((row) => row[1]),
    ),
  ).toBeLessThan(1e-6);
});

const convective = { convection: { coefficient: 400, ambient: 330 } };
const slab = (xmin, xmax, time) => ({
  mesh: { box: { size: [0.045], cells: [3] } },
  material: { density: 7000, specificHeat: 400, conductivity: 55 },
  initial: { temperature: 273 },
  boundaries: { xmin, xmax },
  time: { end: 60, eulerSteps: 1, ...time },
  solver: { tolerance: 1e-8 },
});

test.each([
  ['implicitEuler', 20, 'insulated', convective, [279.748, 281.263, 284.363]],
  ['bdf2', 20, 'insulated', { temperature: 330 }, [310.258, 316.152, 325.628]],
  ['bdf2', [10, 20, 30], 'insulated', { temperature: 330 }, [311.8, 318.19, 327.315]],
  ['crankNicolson', 20, { temperature: 260 }, convective, [263.281, 269.043, 274.897]],
  ['crankNicolson', [10, 20, 30], { temperature: 260 }, convective, [263.592, 269.002, 274.723]],
])('the three-cell slab with %s and steps %j', async (scheme, step, xmin, xmax, expected) => {
  const { state } = await solve(slab(xmin, xmax, { scheme, step }), { threads: 2 });
  expect(maxDifference(expected, state().temperature)).toBeLessThan(1e-3);
});

test('the three-cell slab is refused past its explicit limit', async () => {
  const explicit = slab('insulated', convective, { scheme: 'explicitEuler', step: 20 });
  await expect(solve(explicit)).rejects.toThrow(/limit .* is 5\.727 s/);
});

longTest.each(['bdf2', 'crankNicolson'])(
  'adaptive %s lands on outputs and follows its tolerance',
  async (scheme) => {
    const error = async (tolerance) => {
      const { summary, out } = await solve({
        ...lump,
        heatSource: '3 * cos(3*t)',
        initial: { temperature: 0 },
        time: { end: 5, adaptive: true, scheme, tolerance },
        output: { every: 0.7 },
      });
      const times = history(out).map(([t]) => t);
      expect(times).toEqual(expect.arrayContaining([0.7, 1.4, 2.1, 4.9, 5]));
      expect(summary.energy.imbalance).toBeCloseTo(0, 4);
      return Math.max(...history(out).map(([t, T]) => Math.abs(T - Math.sin(3 * t))));
    };
    const [loose, tight] = [await error(1e-5), await error(1e-8)];
    expect(loose).toBeLessThan(2e-3);
    expect(tight).toBeLessThan(loose / 30);
  },
);

test('adaptive steps find a short pulse in a table, late in a quiet run', async () => {
  const table = join(temporaryFolder(), 'Wärme quelle.csv');
  writeFileSync(table, '\ufeffZeit;Leistung\r\n0;0\r\n700;0\r\n700;10\r\n700,5;10\r\n701;0\r\n');
  const { summary } = await solve({
    ...lump,
    heatSource: { table },
    initial: { temperature: 0 },
    time: { end: 1000, adaptive: true },
  });
  expect(summary.temperature.mean / 7.5).toBeCloseTo(1, 2);
  expect(summary.steps).toBeLessThan(400);
});

longTest('adaptive steps give the same answer on any thread count', async () => {
  const set = ['mesh.sphere.cells=5', 'time={end: 0.08, adaptive: true}', 'solver.tolerance=1e-10'];
  const serial = await solve(example('sphere'), { set, threads: 1 });
  const parallel = await solve(example('sphere'), { set, threads: 3 });
  expect(parallel.summary.steps).toBe(serial.summary.steps);
  expect(maxDifference(parallel.state().temperature, serial.state().temperature)).toBeLessThan(
    1e-7,
  );
});
