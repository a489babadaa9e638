import { expect, test } from 'vitest';
import { flow, stoppedFlow } from '../../support/flows.js';
import { CELL_SHAPES, saved } from '../../support/manufactured.js';
import { massError, overshoot, settingsOf } from '../../support/phases.js';
import { maxDifference } from '../../support/running.js';
import { longTest } from '../../support/system.js';

const TANK = {
  physics: 'multiphase',
  mesh: { box: { size: [0.1, 0.1], cells: [8, 8] } },
  phases: {
    water: { density: 1000, viscosity: 0.01 },
    oil: { density: 800, viscosity: 0.05, diameter: 2e-3 },
  },
  pairs: { 'oil in water': { drag: 'schillerNaumann', virtualMass: 0.5 } },
  gravity: [0, -9.81],
  initial: { fractions: { oil: '0.1 + 5 * x' } },
  boundaries: { '*': 'wall' },
  time: { end: 0.03, step: 0.01 },
};
const TIGHT = { algorithm: 'coupled', tolerance: 1e-9 };

function expectSoundBooks(summary) {
  expect(massError(summary)).toBeLessThan(1e-10);
  expect(overshoot(summary)).toBe(0);
}

longTest('iterated algorithms give one answer on 1, 2 and 5 threads', async () => {
  const cellsBy = async (algorithm, threads) => {
    const { summary, cells } = await flow(
      { ...TANK, solver: { ...TIGHT, algorithm, maxIterations: 200 } },
      { threads },
    );
    expectSoundBooks(summary);
    return cells();
  };
  const coupled = await cellsBy('coupled', 1);
  for (const other of [await cellsBy('newton', 2), await cellsBy('pimple', 5)])
    for (const name of ['fraction.oil', 'velocity.oil'])
      expect(maxDifference(other[name], coupled[name])).toBeLessThan(1e-7);
});

longTest(
  'piso gives one answer over many steps, whether ranks have odd or even cell counts',
  async () => {
    const settings = settingsOf('stratification');
    const cellsOn = async (threads) => {
      const mesh = { box: { ...settings.mesh.box, cells: [15, 10] } };
      const changes = { mesh, time: { end: 0.4, step: 0.002 }, solver: { tolerance: 1e-6 } };
      const { summary, cells } = await flow(
        { ...settings, ...changes, partitioner: 'bisection' },
        { threads },
      );
      expect(summary.ranks.map(({ cells }) => cells % 2)).toContain(threads === 2 ? 1 : 0);
      return cells();
    };
    const [one, two] = [await cellsOn(1), await cellsOn(2)];
    for (const name of ['fraction.oil', 'velocity.water'])
      expect(maxDifference(one[name], two[name])).toBeLessThan(1e-6);
  },
);

longTest(
  'coupled needs no more iterations for an inviscid phase than for one nearly so',
  async () => {
    const iterationsAt = async (viscosity) => {
      const phases = { ...TANK.phases, oil: { ...TANK.phases.oil, viscosity } };
      const solver = { algorithm: 'coupled', tolerance: 1e-6 };
      return (await flow({ ...TANK, phases, solver }, { threads: 2 })).summary.iterations;
    };
    expect(await iterationsAt(0)).toBeLessThanOrEqual((await iterationsAt(1e-12)) + 1);
  },
);

test('layers that are apart in one column stay so, under their own weight', async () => {
  const { summary } = await flow({
    ...TANK,
    mesh: { box: { size: [0.1], cells: [8] } },
    gravity: [-9.81],
    initial: { fractions: { oil: 'x > 0.05' } },
    boundaries: { '*': 'slip' },
    solver: TIGHT,
  });
  const { xmin, xmax } = summary.patches;
  expect((xmin.pressure - xmax.pressure) / (900 * 9.81 * 0.1)).toBeCloseTo(1, 3);
  expect(summary.fields['fraction.oil'].standardDeviation).toBeCloseTo(0.5, 6);
});

/** For 0.1 s, in which the fronts from the top and the base come nowhere near the probe. */
async function expectToSettle({ mesh, probe, ...rest }, threads, axis) {
  const gravity = probe.map((_, k) => (k === axis ? -9.81 : 0));
  const settings = {
    ...settingsOf('settling'),
    mesh,
    gravity,
    boundaries: { '*': 'slip' },
    output: {},
    averages: {},
  };
  const { summary } = await flow(
    { ...settings, time: { end: 0.1, step: 0.005 }, probes: { probe }, ...rest },
    { threads },
  );
  expectSoundBooks(summary);
  expect(summary.phases.solids.peakFraction).toBeLessThan(0.62);
  // The uniform zone's own equation gives 0.595 m/s.
  expect(summary.probes.probe['velocity.solids'][axis] / -0.595).toBeCloseTo(1, 1);
}

const inCube = (shape) => ({
  mesh: { file: saved(CELL_SHAPES[shape](5)) },
  probe: [0.5, 0.5, 0.5],
});

longTest('grains settle on tetrahedra, on 3 threads', () =>
  expectToSettle(inCube('tetrahedra'), 3, 2),
);

longTest.each(Object.keys(CELL_SHAPES))('grains settle on %s', (shape) =>
  expectToSettle(inCube(shape), 2, 1),
);

test.each([
  ['a body of revolution', { axisymmetric: true }, { schemes: { fractions: 'single' } }],
  [
    'a periodic strip',
    { periodic: [['ymin', 'ymax']] },
    {
      schemes: { fractions: 'renormalised' },
      granular: { ...settingsOf('settling').granular, temperature: 'algebraic' },
    },
  ],
])('grains settle in %s', (_, more, options) =>
  expectToSettle(
    {
      mesh: { box: { size: [0.3, 0.05], cells: [20, 4] }, ...more },
      probe: [0.15, 0.02],

      ...options,
    },
    2,
    0,
  ),
);

longTest(
  'under a ceiling grains stop without pressure, so the gas bears their weight',
  async () => {
    const settle = async (threads) => {
      const { summary, cells } = await flow(
        {
          ...settingsOf('settling'),
          mesh: { box: { size: [0.01, 0.06], cells: [1, 12] } },
          granular: {
            packingLimit: 0.65,
            ceiling: 0.5,
            temperature: 'none',
            friction: { law: 'exponential', angle: 0 },
          },
          time: { end: 0.4, step: 0.004 },
          solver: { tolerance: 1e-7 },
          output: {},
          averages: {},
        },
        { threads },
      );
      expectSoundBooks(summary);
      expect(summary.phases.solids.peakFraction).toBeLessThan(0.501);
      return cells();
    };
    const [alone, shared] = [await settle(1), await settle(3)];
    expect(alone['fraction.solids'][0]).toBeCloseTo(0.5, 3);
    // Two cells apart in the packed bed, 0.01 m of mixture.
    const weight = (0.5 * 2000 + 0.5 * 1.2) * 9.81 * 0.01;
    expect((alone.pressure[1] - alone.pressure[3]) / weight).toBeCloseTo(1, 1);
    expect(maxDifference(shared['fraction.solids'], alone['fraction.solids'])).toBeLessThan(1e-5);
  },
);

longTest('a ceiling holds on tetrahedra, on 2 threads', async () => {
  const { summary } = await flow(
    {
      ...settingsOf('settling'),
      mesh: { file: saved(CELL_SHAPES.tetrahedra(3)) },
      granular: { packingLimit: 0.65, ceiling: 0.35, temperature: 'none' },
      gravity: [0, 0, -9.81],
      boundaries: { '*': 'slip' },
      time: { end: 0.3, step: 0.01 },
      output: {},
      averages: {},
    },
    { threads: 2 },
  );
  expectSoundBooks(summary);
  expect(summary.phases.solids.peakFraction).toBeCloseTo(0.35, 2);
});

longTest('a bed resumes to the same bits, and on another thread count', async () => {
  const settings = {
    ...settingsOf('bubbling-bed'),
    mesh: { box: { size: [0.28, 1], cells: [6, 20] } },
    time: { end: 0.2, step: 0.005 },
    averages: { from: 0.02, layers: 5 },
    output: { every: 0.05, inventory: true },
    checkpoint: { interval: 0 },
  };
  const whole = await flow(settings, { threads: 2 });
  const out = await stoppedFlow(settings, { threads: 2 });
  const resumed = await flow(settings, { out, threads: 2, resume: true });
  expect(resumed.cells()).toEqual(whole.cells());
  expect(resumed.summary.averages).toEqual(whole.summary.averages);

  const { summary } = await flow(settings, {
    out,
    threads: 3,
    resume: true,
    set: { 'time.end': 0.22 },
  });
  expect(summary.steps).toBe(whole.summary.steps + 4);
  expectSoundBooks(summary);
});

longTest('a coupled run resumes to the same bits while it keeps its matrix', async () => {
  // From the third step on, each first guess meets this tolerance, and no fraction drifts.
  const settings = {
    ...TANK,
    solver: { algorithm: 'coupled', tolerance: 0.01 },
    time: { end: 0.03, step: 0.001 },
    output: { every: 0.005 },
  };
  const whole = await flow(settings, { threads: 2 });
  const out = await stoppedFlow(settings, { threads: 2 });
  const resumed = await flow(settings, { out, threads: 2, resume: true });
  expect(resumed.cells()).toEqual(whole.cells());
});

test.each([1, 2, 3])('a closed box at rest stays so on %i threads', async (threads) => {
  const set = { 'time.end': 2e-4 };
  const { fields } = (await flow('granular-cooling', { threads, set })).summary;
  expect(fields['velocity.gas'].max).toBeLessThan(1e-6);
  expect(fields['fraction.solids'].standardDeviation).toBeLessThan(1e-7);
});

test.each(['pimple', 'coupled', 'newton'])(
  '%s converges at rest without gravity',
  async (algorithm) => {
    const set = { 'time.end': 5e-5, 'solver.algorithm': algorithm };
    const { retries, fields } = (await flow('granular-cooling', { set })).summary;
    expect(retries).toBe(0);
    expect(fields['velocity.gas'].max).toBeLessThan(1e-6);
  },
);

longTest('a column of 5,000 cells passes on the volume that it is fed', async () => {
  const { probes } = (await flow('vertical-slip', { threads: 2, set: { 'time.end': 6e-4 } }))
    .summary;
  const carried = (phase) =>
    probes.above[`fraction.${phase}`] * probes.above[`velocity.${phase}`][0];
  expect(carried('gas') + carried('particles')).toBeCloseTo(0.9 * 1 + 0.1 * 0.5, 4);
});
