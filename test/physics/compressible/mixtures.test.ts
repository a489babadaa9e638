import { expect, test } from 'vitest';
import { check } from '#src/index';
import { flow, stoppedFlow } from '../../support/flows.js';
import { example, expectWithin, maxDifference } from '../../support/running.js';
import { longTest } from '../../support/system.js';
import { AIR } from './exact.js';

test('heat exchange overshoots at no step, however long', async () => {
  const { table } = await flow('thermal-relaxation', { set: { time: { end: 56, step: 11.2 } } });
  for (const row of table('probes').slice(1)) {
    expect(row['middle.temperature.gas']).toBeCloseTo(305.607, 3);
    expect(row['middle.temperature.gas'] - row['middle.temperature.solid']).toBeGreaterThan(-1e-6);
  }
});

/** A closed vessel of water under its own steam, heated from below. */
const BOILER = {
  physics: 'multiphase',
  mesh: { box: { size: [0.02, 0.05], cells: [3, 10] } },
  phases: {
    water: { water: 'liquid', diameter: 1e-3 },
    steam: { water: 'vapour', diameter: 1e-3 },
  },
  pairs: {
    'steam and water': { drag: 'schillerNaumann', virtualMass: 0.5, phaseChange: { rate: 100 } },
  },
  gravity: [0, -9.81],
  initial: { pressure: 101325, temperature: 373.1, fractions: { steam: 'y < 0.03 ? 0 : 1' } },
  boundaries: { ymin: { heatFlux: 2e5 }, '*': 'wall' },
  time: { end: 0.3, courant: 0.5 },
  output: { every: 0.05 },
};

test('a closed boiler keeps its mass, and stores the heat that it is given', async () => {
  const { phases, balances, fields } = (await flow(BOILER, { threads: 2 })).summary;
  const { water, steam } = phases;
  expect(steam.phaseChange).toBeGreaterThan(0);
  expectWithin(1e-10, steam.mass - steam.phaseChange, steam.initialMass);
  expectWithin(1e-10, water.mass + steam.mass, water.initialMass + steam.initialMass);
  expectWithin(1e-10, balances.energy.stored, 2e5 * 0.02 * 0.3);
  expect(fields.pressure.min).toBeGreaterThan(101325);
});

longTest('a boiler resumes to the bit, and on other threads', async () => {
  const whole = (await flow(BOILER)).cells();
  const resumed = await flow(BOILER, { out: await stoppedFlow(BOILER), resume: true });
  expect(resumed.cells()).toEqual(whole);
  const moved = await flow(BOILER, { out: await stoppedFlow(BOILER), resume: true, threads: 3 });
  expect(
    maxDifference(moved.cells()['temperature.water'], whole['temperature.water']),
  ).toBeLessThan(0.1);
  expectWithin(1e-10, moved.summary.balances.energy.stored, 1200);
});

longTest.each(['auto', 'pimple', 'coupled'])(
  'a piston of water compresses a gas adiabatically, by %s',
  async (algorithm) => {
    const { summary } = await flow({
      physics: 'multiphase',
      mesh: { box: { size: [1], cells: [20] } },
      phases: {
        water: { density: 1000, viscosity: 1e-3, specificHeat: 4180 },
        air: { ...AIR, viscosity: 1.8e-5, diameter: 0.01 },
      },
      pairs: { 'air in water': { drag: 'schillerNaumann', heatTransfer: 'none' } },
      gravity: [-9.81],
      initial: { pressure: 1e5, temperature: 300, fractions: { air: 'x < 0.2 ? 0 : 1' } },
      boundaries: {
        xmin: { temperature: 300, phases: { water: { superficialVelocity: 0.1, fraction: 1 } } },
        xmax: 'wall',
      },
      time: { end: 4, courant: 0.5 },
      probes: { top: [0.95] },
      solver: { algorithm },
    });
    expectWithin(0.005, summary.probes.top.pressure, 1e5 * 2 ** 1.4);
    expectWithin(0.005, summary.probes.top['temperature.air'], 300 * 2 ** 0.4);
  },
);

/** The heavy phase i at a fraction of 0.3 and 1 m/s, and the light phase j at 3 m/s. */
const stream = (formulation, light = 0.7) => ({
  physics: 'multiphase',
  formulation,
  mesh: { box: { size: [1], cells: [2] }, periodic: [['xmin', 'xmax']] },
  phases: { i: { density: 1000, viscosity: 0 }, j: { density: 1, viscosity: 0 } },
  pairs: { 'i and j': { drag: 'none' } },
  initial: { pressure: 1e5, fractions: { j: light }, velocities: { i: [1], j: [3] } },
  time: { end: 1, step: 0.1 },
});

const speedsOf = async (settings, set) =>
  (await check(settings, { threads: 1, set })).characteristics;

test('the basic set has complex speeds, and the default real ones', async () => {
  const basic = await speedsOf(stream('basic'));
  expect(basic.isHyperbolic).toBe(false);
  expect(basic.speeds[1].real).toBeCloseTo(1.00086, 5);
  expect(Math.abs(basic.speeds[1].imaginary)).toBeCloseTo(0.04139, 5);
  expect((await speedsOf(stream())).isHyperbolic).toBe(true);
});

longTest.each([0.1, 0.3, 0.6, 0.8, 0.9])(
  "Hancox's speeds at a gas fraction of %f are those of its slip equation",
  async (light) => {
    // Lee and Lyczkowski's B9 to B12, with ρ* + C* in the denominators.
    const [[ac, rc, uc], [ad, rd, ud]] = [
      [1 - light, 1000, 1],
      [light, 1, 3],
    ].sort((a, b) => b[0] - a[0]);
    const [C, rho] = [(0.5 * rc) / ac, ac * rd + ad * rc];
    const mean = (ac * rd * ud + ad * rc * uc + ((2 * ud - ad * (ud - uc)) * C) / 2) / (rho + C);
    const square =
      (((rho + C) * 0.155 * rc + (ad * C) ** 2 / 4 - ac * ad * rc * (rd + C)) * (uc - ud) ** 2) /
      (rho + C) ** 2;
    const { speeds, isHyperbolic } = await speedsOf(stream('hancox', light));
    expect(isHyperbolic).toBe(square > 0);
    expect(speeds[1].real).toBeCloseTo(mean + Math.sqrt(Math.max(0, square)), 8);
    expect(Math.abs(speeds[1].imaginary)).toBeCloseTo(Math.sqrt(Math.max(0, -square)), 8);
  },
);

longTest('the other sets have the speeds of their equations', async () => {
  const reals = async (...given) => (await speedsOf(...given)).speeds.map(({ real }) => real);
  expect(await reals(stream('gidaspow'))).toEqual([expect.closeTo(0.3 * 3 + 0.7 * 1, 8)]);
  expect(await reals(stream('rudingerChang'))).toEqual([
    expect.closeTo(1, 5),
    expect.closeTo(1, 5),
  ]);
  const soo = await reals(stream('soo'), ['initial.velocities={}']);
  expect(soo[1]).toBeCloseTo(Math.sqrt(1e5 / (0.7 * 1000 + 0.3)), 8);
  // Without drag, sound in bubbly water travels through the air.
  const sound = await reals(example('bubbly-sound'), [
    'initial.fractions.air=0.5',
    'initial.pressure=1e5',
  ]);
  expect(sound.at(-1)).toBeCloseTo(347.38, 1);
});

test.each([
  ['boiling-pipe', 'phases.steam.specificHeat=null', /"steam" needs this key too/],
  [
    'boiling-pipe',
    'pairs.steam in water.phaseChange.latentHeat=null',
    /other than water and steam/,
  ],
  ['boiling-pipe', 'boundaries.xmin.temperature=null', /Say what it brings: add temperature/],
  ['faucet', 'initial.pressure=null', /initial.pressure: .*absolute pressure/],
  ['faucet', 'phases.air.density=1.2', /"density" and "idealGas" exclude each other/],
  ['flashing-jet', 'initial.temperature=20', /"steam" starts outside its range: in cell 0/],
  ['steam-water', 'formulation=soo', /in proportion to the absolute pressure/],
  ['steam-water', 'boundaries.xmin={temperature: 300}', /needs the energy equations/],
])('%s with %s is refused', async (name, change, message) => {
  await expect(check(example(name), { set: [change], threads: 1 })).rejects.toThrow(message);
});
