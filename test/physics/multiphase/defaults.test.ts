// Ordinary mixtures that set no numerical option.
import { describe, expect, test } from 'vitest';
import { flow, stoppedFlow } from '../../support/flows.js';
import {
  AIR,
  depthsOf,
  FREE_SURFACE,
  largestFlux,
  massError,
  terminalSpeed,
  WATER,
} from '../../support/phases.js';
import { expectWithin, maxDifference } from '../../support/running.js';
import { longTest } from '../../support/system.js';

const BUBBLE = { ...AIR, diameter: 3e-3 };
const BUBBLES = {
  physics: 'multiphase',
  phases: { water: WATER, air: BUBBLE },
  pairs: { 'air in water': { drag: 'schillerNaumann' } },
  gravity: [-9.81],
};

const EMULSION = {
  physics: 'multiphase',
  mesh: { box: { size: [0.01, 0.001], cells: [20, 16] } },
  phases: {
    oil: { density: 900, viscosity: 0.1 },
    water: { density: 1000, viscosity: 0.1, diameter: 1e-5 },
  },
  pairs: { 'water in oil': { drag: 'schillerNaumann' } },
  initial: { fractions: { water: 0.1 } },
  boundaries: {
    xmin: { velocity: [0.001, 0], phases: { water: { fraction: 0.1 } } },
    xmax: { pressure: 0 },
    'y*': 'wall',
  },
  time: { end: 2, courant: 0.5 },
  probes: { middle: [0.005, 0.0005] },
};

const slopeOf = (angle) => ({
  physics: 'multiphase',
  mesh: { box: { size: [0.4, 0.3], cells: [16, 24] } },
  phases: { air: AIR, sand: { density: 2500, diameter: 1e-3, granular: true } },
  pairs: { 'sand in air': { drag: 'gidaspow' } },
  granular: { packingLimit: 0.63, restitution: 0.8, friction: { angle } },
  gravity: [0, -9.81],
  initial: { fractions: { sand: 'y < 0.15 - 0.25 * x ? 0.57 : 0' } },
  boundaries: { '*': 'wall' },
  time: { end: 2, courant: 0.5 },
});

describe.each([1, 3])('on %i threads', (threads) => {
  const quick = threads === 1 ? test : longTest;

  quick('air, not water, comes back through the top of an open tank', async () => {
    const { summary } = await flow(
      {
        ...FREE_SURFACE,
        mesh: { box: { size: [0.4, 0.4], cells: [12, 12] } },
        initial: { fractions: { air: 'y > 0.2 + 0.04 * cos(pi * x / 0.4)' } },
        boundaries: { ymax: { pressure: 0 }, '*': 'slip' },
        time: { end: 1, courant: 0.5 },
      },
      { threads },
    );
    expectWithin(1e-3, summary.phases.water.mass, 80);
  });

  quick('no grains rain in through an open top', async () => {
    const set = { 'boundaries.ymax': { pressure: 0 }, 'mesh.box.cells': [2, 20], 'time.end': 0.1 };
    const { solids } = (await flow('settling', { set, threads })).summary.phases;
    expectWithin(1e-6, solids.mass, solids.initialMass);
  });

  longTest('a slow emulsion has the pressure drop of Poiseuille flow', async () => {
    const { summary } = await flow(EMULSION, { threads });
    expectWithin(0.015, summary.probes.middle.pressure, (12 * 0.1 * 0.001 * 0.005) / 0.001 ** 2);
  });

  test.each([1e-2, 1e-9])(
    'bubbles at a fraction of %f start at their terminal speed',
    async (air) => {
      const { summary, table } = await flow(
        {
          ...BUBBLES,
          mesh: { box: { size: [1], cells: [50] } },
          initial: { fractions: { air } },
          boundaries: { '*': 'wall' },
          time: { end: 1, step: 0.05 },
          probes: { middle: [0.6] },
        },
        { threads },
      );
      for (const row of table('probes').slice(1))
        expectWithin(0.01, row['middle.velocity.air.x'], (1 - air) * terminalSpeed(BUBBLE, WATER));
      expectWithin(0.01, summary.probes.middle['fraction.air'], air);
    },
  );

  quick('an even stream of bubbles stays even on cells smaller than they are', async () => {
    const stream = {
      ...BUBBLES,
      mesh: { box: { size: [0.1], cells: [100] } },
      initial: { fractions: { air: 0.25 }, velocities: { air: [0.29] } },
      boundaries: {
        xmin: { phases: { water: { velocity: [0] }, air: { velocity: [0.29], fraction: 0.25 } } },
        xmax: { pressure: 0 },
      },
      time: { end: 0.7, courant: 0.5 },
    };
    const { min, max } = (await flow(stream, { threads })).summary.fields['fraction.air'];
    for (const fraction of [min, max])
      expectWithin(1e-3, fraction, (0.25 * 0.29) / terminalSpeed(BUBBLE, WATER));
  });

  quick('two layers pass along a channel as they are', async () => {
    const air = 'y > 0.1 ? 1 : 0';
    const { summary, cells } = await flow(
      {
        ...FREE_SURFACE,
        mesh: { box: { size: [1, 0.2], cells: [25, 10] } },
        initial: { fractions: { air }, velocities: { air: [0.5, 0], water: [0.5, 0] } },
        boundaries: {
          xmin: { velocity: [0.5, 0], phases: { air: { fraction: air } } },
          xmax: { pressure: 0 },
          'y*': 'slip',
        },
        time: { end: 3, courant: 0.5 },
      },
      { threads },
    );
    expectWithin(1e-5, summary.phases.water.mass, 100);
    for (const phase of ['water', 'air']) expect(largestFlux(cells(), phase, 1)).toBeLessThan(1e-4);
  });

  quick('a level that cuts graded cells rests, and the floor bears its weight', async () => {
    for (const columns of [1, 6]) {
      const { summary, cells } = await flow(
        {
          ...FREE_SURFACE,
          mesh: { box: { size: [1, 1], cells: [columns, 12], grading: [1, 4] } },
          initial: { fractions: { air: 'y > 0.63 ? 1 : 0' } },
          boundaries: { ymax: { pressure: 0 }, '*': 'slip' },
          time: { end: 2, courant: 0.5 },
        },
        { threads },
      );
      expectWithin(1e-3, summary.patches.ymin.pressure, 9.81 * (1000 * 0.63 + 1.2 * 0.37));
      expect(largestFlux(cells(), 'water')).toBeLessThan(1e-4);
    }
  });

  longTest('settled grains are at rest up to their surface', async () => {
    const { cells } = await flow('settling', { set: { 'mesh.box.cells': [2, 40] }, threads });
    expect(largestFlux(cells(), 'solids')).toBeLessThan(2e-3);
  });

  longTest('a slope stands below the angle of friction, and slumps above it', async () => {
    const slopeAt = async (angle) => {
      const depths = depthsOf(
        (await flow(slopeOf(angle), { threads })).cells()['fraction.sand'],
        16,
        0.3,
        0.57,
      );
      return (depths[2] - depths[13]) / (11 * 0.025);
    };
    expectWithin(0.03, await slopeAt(28.5), 0.25);
    expect(await slopeAt(7)).toBeLessThan(1.2 * Math.tan((7 * Math.PI) / 180));
  });

  longTest(
    'steps at a Courant number of 1000 reach the steady flow, and lose no mass',
    async () => {
      for (const algorithm of ['auto', 'newton']) {
        const set = {
          'mesh.box.cells': [1000],
          time: { end: 9, step: 0.6, scheme: 'implicitEuler' },
          'solver.algorithm': algorithm,
        };
        const { summary } = await flow('slip-relaxation', { set, threads });
        expect(summary.steps).toBe(15);
        expectWithin(1e-3, summary.probes.outlet['fraction.particles'], 0.05 / 0.95);
        expectWithin(0.01, -summary.patches.xmin.force[0], 2.205);
        expect(massError(summary)).toBeLessThan(1e-10);
        // Substeps would pass over each cell's arrays some ten thousand times in a step.
        const bytes = summary.ranks.reduce((sum, { counts }) => sum + counts.kernelBytes, 0);
        expect(bytes / (1000 * 15)).toBeLessThan(3e5);
      }
    },
  );
});

longTest('the basic equations break an even stream of bubbles into waves', async () => {
  const { fields } = (
    await flow({
      ...BUBBLES,
      formulation: 'basic',
      mesh: { box: { size: [0.1], cells: [100] }, periodic: [['xmin', 'xmax']] },
      phases: {
        water: { ...WATER, bodyForce: [9.81 * 750] },
        air: { ...BUBBLE, bodyForce: [9.81 * 750] },
      },
      initial: { fractions: { air: '0.25 + 1e-3 * sin(200 * pi * x)' } },
      time: { end: 0.5, courant: 0.5 },
    })
  ).summary;
  expect(fields['fraction.air'].max).toBeGreaterThan(0.26);
});

test('the hindered form of the drag gives the slip of a swarm', async () => {
  const { middle } = (
    await flow({
      ...BUBBLES,
      pairs: { 'air in water': { drag: 'schillerNaumannHindered' } },
      mesh: { box: { size: [1], cells: [20] } },
      initial: { fractions: { air: 0.3 } },
      boundaries: { '*': 'wall' },
      time: { end: 0.2, step: 0.02 },
      probes: { middle: [0.5] },
    })
  ).summary.probes;
  const slip = middle['velocity.air'][0] - middle['velocity.water'][0];
  expectWithin(0.005, slip, terminalSpeed(BUBBLE, WATER, 0.7 * 9.81));
});

longTest('a long step of three phases keeps their sum, bounds and masses', async () => {
  const { summary } = await flow(
    {
      physics: 'multiphase',
      mesh: { box: { size: [1], cells: [400] } },
      phases: { water: WATER, oil: { density: 800, viscosity: 0.01, diameter: 1e-3 }, air: AIR },
      pairs: {
        'oil in water': { drag: 'schillerNaumann' },
        'air in water': { drag: 'schillerNaumann' },
      },
      gravity: [-9.81],
      initial: { velocities: { water: [1], oil: [1], air: [1] } },
      boundaries: {
        xmin: { velocity: [1], phases: { oil: { fraction: 0.1 }, air: { fraction: 0.05 } } },
        xmax: { pressure: 0 },
      },
      time: { end: 4, step: 0.2, scheme: 'implicitEuler' },
      probes: { top: [0.9] },
    },
    { threads: 2 },
  );
  expect(massError(summary)).toBeLessThan(1e-10);
  expect(summary.fields['fraction.air'].min).toBeGreaterThanOrEqual(0);
  expectWithin(1e-3, -summary.patches.xmax['flowRate.oil'], 0.1);
  expectWithin(1e-3, -summary.patches.xmax['flowRate.air'], 0.05);
});

test('a gradient limiter acts on the fractions too', async () => {
  const fractionsWith = async (gradientLimiter) =>
    (
      await flow('advected-pulse', {
        set: { 'time.end': 0.02, 'schemes.gradientLimiter': gradientLimiter },
      })
    ).cells()['fraction.twin'];
  const [plain, limited] = [await fractionsWith('none'), await fractionsWith('face')];
  expect(maxDifference(plain, limited)).toBeGreaterThan(1e-3);
  expect(Math.min(...limited)).toBeGreaterThan(0.1 - 1e-9);
});

test.each(['auto', 'pimple', 'coupled'])(
  'first-order reconstruction keeps Poiseuille flow, by %s',
  async (algorithm) => {
    const { summary } = await flow({
      ...EMULSION,
      phases: { oil: { density: 900, viscosity: 1e-3 }, water: { ...WATER, diameter: 1e-5 } },
      boundaries: {
        ...EMULSION.boundaries,
        xmin: { ...EMULSION.boundaries.xmin, velocity: ['0.06 * y / 0.001 * (1 - y / 0.001)', 0] },
      },
      time: { end: 1, courant: 0.5 },
      schemes: { reconstruction: 'firstOrder' },
      solver: { algorithm },
    });
    expectWithin(0.02, summary.probes.middle.pressure, (12 * 1e-3 * 0.01 * 0.005) / 0.001 ** 2);
  },
);

longTest('the granular temperature is convected by the chosen scheme', async () => {
  // Elastic grains move with the gas, so their temperature is only carried along.
  const errorWith = async (convection) => {
    const { cells } = await flow({
      physics: 'multiphase',
      mesh: { box: { size: [1], cells: [50] } },
      phases: { gas: AIR, grains: { density: 2500, diameter: 1e-3, granular: true } },
      pairs: { 'grains in gas': { drag: 'constant', coefficient: 250 } },
      granular: { packingLimit: 0.63, restitution: 1 },
      initial: { fractions: { grains: 0.1 }, velocities: { gas: [1], grains: [1] } },
      boundaries: {
        xmin: { velocity: [1], phases: { grains: { fraction: 0.1 } } },
        xmax: { pressure: 0 },
      },
      time: { end: 0.9, step: 0.002 },
      schemes: { convection },
    });
    // Drag cools them at the rate 2β / (α ρ), which is 2 in a metre.
    return Math.abs(
      Math.log(cells().granularTemperature[19] / cells().granularTemperature[9]) + 0.4,
    );
  };
  expect(await errorWith('vanLeer')).toBeLessThan(0.25 * (await errorWith('upwind')));
});

test.each([
  ['while it couples', { ...EMULSION, output: { every: 0.25 } }],
  [
    'with static friction',
    { ...slopeOf(28.5), time: { end: 0.2, courant: 0.5 }, output: { every: 0.05 } },
  ],
])('the default algorithm resumes to the same bits %s', async (_, settings) => {
  const whole = await flow(settings, { threads: 2 });
  const out = await stoppedFlow(settings, { threads: 2 });
  const resumed = await flow(settings, { out, threads: 2, resume: true });
  expect(resumed.cells()).toEqual(whole.cells());
});
