import { expect, test } from 'vitest';
import { channelAt, flow, stoppedFlow } from '../../support/flows.js';
import { expectWithin, maxDifference } from '../../support/running.js';
import { longTest } from '../../support/system.js';

const MODELS = ['kOmegaSST', 'kEpsilon', 'spalartAllmaras'];
const WATER = { density: 1000, viscosity: 1e-3 };
const DUCT = {
  mesh: { box: { size: [1, 0.05], cells: [20, 8] } },
  material: WATER,
  turbulence: { model: 'kOmegaSST' },
  boundaries: { xmin: { velocity: [2, 0] }, xmax: { pressure: 0 }, 'y*': 'wall' },
};
const mixtureOf = (other, pair) => ({
  physics: 'multiphase',
  mesh: DUCT.mesh,
  turbulence: DUCT.turbulence,
  phases: { water: WATER, other },
  pairs: { 'other in water': pair },
  initial: { fractions: { other: 0.3 } },
  boundaries: {
    ...DUCT.boundaries,
    xmin: { velocity: [2, 0], phases: { other: { fraction: 0.3 } } },
  },
});

test('k decays as the exact solution does', async () => {
  const { summary } = await flow('turbulent-decay', { set: { 'time.end': 1 } });
  expectWithin(1e-3, summary.fields.turbulentEnergy.mean, 1.92 ** (-1 / 0.92));
});

test.each(MODELS.map((model, k) => [model, k + 1]))(
  '%s has the mean speed of a direct simulation, and its wall bears the force, on %i threads',
  async (model, threads) => {
    const set = { 'turbulence.model': model, ...channelAt(587.19, 1) };
    const { fields, patches } = (await flow('turbulent-channel', { set, threads })).summary;
    expectWithin(0.04, fields.velocity.mean, 18.65);
    expectWithin(1e-3, patches.ymin.force[0], 1);
    expectWithin(1e-3, patches.ymin.yPlus, 1);
    expect(patches.ymax.yPlus).toBeUndefined();
  },
);

longTest(
  'a solid that conducts perfectly gives the heat of a held wall, and a scalar follows that heat',
  async () => {
    const material = { ...WATER, specificHeat: 4000, conductivity: 0.6 };
    const heated = {
      ...DUCT,
      material,
      turbulence: { model: 'kOmegaSST', schmidt: 0.85 },
      scalars: { dye: { diffusivity: 0.6 / 4e6 } },
      boundaries: {
        xmin: { velocity: [2, 0], temperature: 300, scalars: { dye: { value: 0 } } },
        xmax: { pressure: 0 },
        ymin: { temperature: 301, scalars: { dye: { value: 1 } } },
        ymax: 'wall',
      },
    };
    const { ymin } = (await flow(heated)).summary.patches;
    expectWithin(1e-3, 4e6 * ymin['scalarFlow.dye'], ymin.heatFlow);

    const mesh = {
      box: { origin: [0, -0.0125], size: [1, 0.0625], cells: [20, 10] },
      zones: { plate: { where: 'y < 0' } },
      patches: { ends: { where: 'y < 0 && y > -0.012' } },
    };
    const boundaries = { ...heated.boundaries, ends: 'wall' };
    const zones = { plate: { solid: { conductivity: 1e7 } } };
    const conjugate = await flow({ ...heated, mesh, zones, boundaries }, { threads: 3 });
    expectWithin(1e-3, conjugate.summary.patches.ymin.heatFlow, ymin.heatFlow);
  },
);

test("pores resist by the fluid's own viscosity", async () => {
  const mesh = { ...DUCT.mesh, zones: { bed: { where: 'x > -1' } } };
  const zones = { bed: { porous: { porosity: 1, permeability: 1e-9 } } };
  const { patches } = (await flow({ ...DUCT, mesh, zones })).summary;
  expectWithin(1e-3, patches.xmin.pressure, (1e-3 * 2) / 1e-9);
});

test('twin phases flow as one fluid', async () => {
  const schemes = { convection: 'fromm' };
  const one = (await flow({ ...DUCT, schemes })).cells();
  const twins = await flow({
    ...mixtureOf(WATER, { drag: 'none' }),
    schemes,
    solver: { tolerance: 1e-5 },
  });
  expect(maxDifference(twins.cells()['velocity.other'], one.velocity)).toBeLessThan(2e-4);
  expect(maxDifference(twins.cells().eddyViscosity, one.eddyViscosity)).toBeLessThan(
    1e-3 * Math.max(...one.eddyViscosity),
  );
});

test('eddies spread a phase at the rate ν_t / Sc_t', async () => {
  // So small a wave makes no turbulence, so ν_t = C_μ k²/ε stays at 0.009 m²/s while t is far below k/ε.
  const { cells } = await flow({
    ...mixtureOf({ ...WATER, diameter: 1e-4 }, { drag: 'schillerNaumann' }),
    mesh: { box: { size: [1], cells: [40] } },
    turbulence: { model: 'kEpsilon' },
    initial: {
      fractions: { other: '0.3 + 0.001 * cos(pi * x)' },
      turbulence: { turbulentEnergy: 1e-5, dissipation: 1e-9 },
    },
    boundaries: { '*': 'slip' },
    time: { end: 5, step: 0.02 },
  });
  const amplitude = (cells()['fraction.other'][0] - 0.3) / Math.cos(Math.PI / 80);
  expectWithin(0.01, amplitude, 0.001 * Math.exp((-0.009 / 0.7) * Math.PI ** 2 * 5));
});

const GRAINS = {
  ...mixtureOf({ density: 2500, diameter: 2e-4, granular: true }, { drag: 'wenYu' }),
  granular: { packingLimit: 0.63, restitution: 0.9 },
};

longTest.each([
  ...MODELS.map((model) => [model, { ...DUCT, turbulence: { model } }]),
  [
    'bubbles',
    mixtureOf({ density: 1.2, viscosity: 1.8e-5, diameter: 1e-3 }, { drag: 'schillerNaumann' }),
  ],
  ['grains', GRAINS],
])('a run with %s resumes to the bit', async (_, settings) => {
  const transient = { ...settings, time: { end: 0.3, step: 0.002 }, output: { every: 0.01 } };
  const whole = await flow(transient, { threads: 2 });
  const out = await stoppedFlow(transient, { threads: 2 });
  const resumed = await flow(
    { ...transient, checkpoint: { interval: 1e6 } },
    { out, resume: true, threads: 2 },
  );
  expect(resumed.cells()).toEqual(whole.cells());
});

longTest.each(MODELS)(
  '%s has one steady state, whether by steps or by any algorithm',
  async (model) => {
    const settings = { ...DUCT, turbulence: { model } };
    const dropOf = async (changes) =>
      (await flow({ ...settings, ...changes })).summary.patches.xmin.pressure;
    const steady = await dropOf({});
    expectWithin(1e-3, await dropOf({ solver: { algorithm: 'simplec' } }), steady);
    expectWithin(5e-3, await dropOf({ time: { end: 3, courant: 1 } }), steady);
    expectWithin(
      5e-3,
      await dropOf({ time: { end: 10, step: 0.5 }, solver: { tolerance: 1e-5 } }),
      steady,
    );
  },
);

const withInlet = (turbulence) => ({
  boundaries: { ...DUCT.boundaries, xmin: { velocity: [2, 0], turbulence } },
});

test.each([
  [withInlet({ intensity: -0.05 }), /xmin.turbulence.intensity: Expected a value from 0 to 1/],
  [withInlet({ intensity: 5 }), /xmin.turbulence.intensity: Expected a value from 0 to 1/],
  [withInlet({ lengthScale: 0 }), /lengthScale: Expected a value above 0/],
  [withInlet({ lengthScale: 1, viscosityRatio: 5 }), /exclude each other/],
  [{ ...withInlet({ intensity: 0.05 }), turbulence: undefined }, /The flow is laminar/],
  [
    { boundaries: { ...DUCT.boundaries, 'y*': { turbulence: { intensity: 0.1 } } } },
    /Nothing enters here/,
  ],
  [{ material: { density: 1, viscosity: 0 } }, /viscosity: Expected a value above 0/],
  [{ turbulence: { model: 'kOmegaSst' } }, /kOmegaSST/],
  [
    { ...GRAINS, phases: { ...GRAINS.phases, water: { density: 1, viscosity: 0 } } },
    /water.viscosity: The first phase carries the turbulence/,
  ],
])('a fault is named before the run: %#', (changes, message) =>
  expect(flow(changes.phases ? changes : { ...DUCT, ...changes })).rejects.toThrow(message),
);
