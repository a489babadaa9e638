// Ordinary flows that must come out right with no numerical option set.
import { describe, expect, test } from 'vitest';
import { cavity, flow } from '../../support/flows.js';
import { longTest } from '../../support/system.js';

const WATER = { density: 1000, viscosity: 1e-3 };
const AIR = { density: 1.2, viscosity: 1.8e-5, conductivity: 0.0255, specificHeat: 1005 };
const closeTo = (value, reference, share) =>
  expect(Math.abs(value / reference - 1)).toBeLessThan(share);

const CHANNEL = {
  mesh: { box: { size: [0.2, 0.1], cells: [8, 40] }, periodic: [['xmin', 'xmax']] },
  material: WATER,
  boundaries: { 'y*': 'wall' },
  probes: { middle: [0.1, 0.05] },
};

// `npm test` has the time for one thread.
describe.each([
  [1, test],
  [3, longTest],
])('on %i threads', (threads, test) => {
  const summaryOf = async (settings) => (await flow(settings, { threads })).summary;

  test.each([25, 1e4])(
    'a pipe whose cells are %d times as long as wide has Poiseuille flow',
    async (ratio) => {
      const length = 2 * ratio;
      const { probes, iterations } = await summaryOf({
        mesh: { box: { size: [length, 1], cells: [40, 20] }, axisymmetric: true },
        material: { density: 1, viscosity: 0.1 },
        boundaries: { xmin: { velocity: [1, 0] }, xmax: { pressure: 0 }, ymax: 'wall' },
        probes: { axis: [length / 2, 0] },
      });
      closeTo(probes.axis.velocity[0], 2, 0.005);
      closeTo(probes.axis.pressure, (0.8 * length) / 2, 0.005);
      expect(iterations).toBeLessThan(60);
    },
  );

  test('a force drives a periodic channel at Re 2000 to G h²/8μ', async () => {
    const { probes, iterations } = await summaryOf({ ...CHANNEL, bodyForce: [0.024, 0] });
    closeTo(probes.middle.velocity[0], 0.03, 0.002);
    expect(iterations).toBeLessThan(50);
  });

  test('a mean velocity finds that force', async () => {
    const { fields, drivingForce } = await summaryOf({ ...CHANNEL, meanVelocity: [0.02, 0] });
    closeTo(fields.velocity.mean, 0.02, 1e-6);
    closeTo(drivingForce[0], 0.024, 0.002);
  });

  test('a mean velocity that rises takes the force that accelerates the fluid', async () => {
    const { fields, drivingForce } = await summaryOf({
      ...CHANNEL,
      boundaries: { 'y*': 'slip' },
      meanVelocity: ['0.01*t', 0],
      time: { end: 1, step: 0.1 },
    });
    closeTo(fields.velocity.mean, 0.01, 1e-4);
    closeTo(drivingForce[0], 1000 * 0.01, 1e-3);
  });

  test('a stirred dye stays between 0 and 1, and none is lost', async () => {
    const { dye } = (
      await summaryOf({
        ...cavity(24),
        scalars: { dye: { diffusivity: 1e-6, initial: 'x < 0.5' } },
        time: { end: 5, courant: 0.5 },
      })
    ).fields;
    expect(Math.max(-dye.min, dye.max - 1)).toBeLessThan(1e-3);
    closeTo(dye.mean, 0.5, 1e-3);
  });

  // At Ra 1e4, rest is a steady state too, but an unstable one.
  test('air that is heated from below turns over', async () => {
    const { patches } = await summaryOf({
      mesh: { box: { size: [0.02, 0.02], cells: [32, 32] } },
      material: { ...AIR, expansion: 0.0034, referenceTemperature: 300 },
      gravity: [0, -9.81],
      initial: { temperature: 300 },
      boundaries: { ymin: { temperature: 305.94 }, ymax: { temperature: 294.06 }, 'x*': 'wall' },
      reference: { length: 0.02, temperatureDifference: 11.88 },
    });
    closeTo(patches.ymin.nusselt, 2.16, 0.01);
  });

  test('a stratified stream leaves through a pressure outlet as it came', async () => {
    const temperature = '293 + 50*y';
    const { errors } = await summaryOf({
      mesh: { box: { size: [1, 0.2], cells: [25, 10] } },
      material: {
        ...WATER,
        conductivity: 0.6,
        specificHeat: 4180,
        expansion: 2e-4,
        referenceTemperature: 293,
      },
      gravity: [0, -9.81],
      boundaries: {
        xmin: { velocity: [0.05, 0], temperature },
        xmax: { pressure: 0 },
        'y*': { kind: 'slip', temperature },
      },
      exact: { velocity: [0.05, 0], temperature },
    });
    expect(errors.velocity.max).toBeLessThan(0.05 * 1e-3);
  });

  test('a flow whose inlet is shut comes to rest, and then costs little', async () => {
    const { summary, table } = await flow(
      {
        mesh: { box: { size: [1, 0.1], cells: [20, 6] } },
        material: { density: 1, viscosity: 0.01 },
        boundaries: {
          xmin: { velocity: ['t < 1 ? 0.1 : 0', 0] },
          xmax: { pressure: 0 },
          'y*': 'wall',
        },
        time: { end: 300, step: 0.5 },
      },
      { threads },
    );
    expect(summary.fields.velocity.max).toBeLessThan(1e-8);
    const later = table('residuals').filter(({ time }) => time > 30);
    expect(Math.max(...later.map((step) => step.linearIterations))).toBeLessThanOrEqual(10);
  });

  test('a lid over a fluid with almost no viscosity is not taken for rest', async () => {
    const outcome = await summaryOf(cavity(12, 1e-9)).catch((error) => error);
    expect(outcome.exitStatus === 3 || outcome.iterations > 0).toBe(true);
  });

  // Schumann's solution, for 2 transfer units and a time of 4.6 at the plug's end over 3 for the matrix.
  longTest('a porous plug warms from a temperature of 0', async () => {
    const matrix = { conductivity: 1e-4, density: 10, specificHeat: 1 };
    const { probes } = await summaryOf({
      mesh: {
        box: { size: [8, 1], cells: [160, 2] },
        zones: { plug: { where: '3 < x && x < 5' } },
      },
      material: { density: 1, viscosity: 0.01, conductivity: 1e-4, specificHeat: 1 },
      initial: { temperature: 0, velocity: [1, 0] },
      zones: { plug: { porous: { porosity: 0.7, permeability: 1e-3, matrix, exchange: 1 } } },
      boundaries: {
        xmin: { velocity: [1, 0], temperature: 1 },
        xmax: { pressure: 0 },
        'y*': 'slip',
      },
      time: { end: 10, step: 0.01 },
      probes: { behind: [6, 0.5] },
    });
    closeTo(probes.behind.temperature, 0.5134, 0.002);
  });

  // The top speed is that of OpenFOAM's buoyantBoussinesqSimpleFoam, upwinded on the same mesh.
  longTest(
    'a heater in a room sends up a plume, and leaves nothing colder than the walls',
    async () => {
      const room = {
        mesh: {
          box: { size: [10, 5, 10], cells: [20, 10, 20] },
          patches: { heater: { where: 'abs(x - 5) < 0.5 && abs(z - 5) < 0.5', from: 'ymin' } },
        },
        material: {
          density: 1,
          viscosity: 0.01,
          conductivity: 14,
          specificHeat: 1000,
          expansion: 3e-3,
          referenceTemperature: 300,
        },
        gravity: [0, -9.81, 0],
        boundaries: { heater: { temperature: 600 }, 'y*': { temperature: 300 }, '*': 'wall' },
      };
      const upwinded = await summaryOf({ ...room, schemes: { convection: 'upwind' } });
      closeTo(upwinded.fields.velocity.max, 1.15, 0.01);
      expect(upwinded.iterations).toBeLessThanOrEqual(163);
      expect((await summaryOf(room)).fields.temperature.min).toBeGreaterThan(300 - 0.3);
    },
  );
});

test('a steady flow that fails says which fields were never solved for', async () => {
  const run = flow({
    ...cavity(8),
    material: { ...AIR, viscosity: 0.01 },
    boundaries: { ymax: { movingWall: [1, 0], temperature: 300 }, '*': 'wall' },
    solver: { maxIterations: 3 },
  });
  await expect(run).rejects.toThrow(/still falling.*Not solved for.*: temperature/);
});
