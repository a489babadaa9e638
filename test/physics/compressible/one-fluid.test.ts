import { expect, test } from 'vitest';
import { check } from '#src/index';
import { cavity, flow, stoppedFlow } from '../../support/flows.js';
import { expectWithin, maxDifference } from '../../support/running.js';
import { longTest } from '../../support/system.js';
import { chokedFlux, INVISCID_AIR, obliqueShock, REAL_AIR, soundSpeed } from './exact.js';

const gas = (settings, options) => flow({ physics: 'compressible', ...settings }, options);

const TUBE = {
  mesh: { box: { size: [1], cells: [50] } },
  material: INVISCID_AIR,
  initial: { pressure: 'x < 0.5 ? 3e5 : 1e5', temperature: 300 },
  boundaries: { '*': 'wall' },
  time: { end: 2e-3, courant: 0.8 },
};

test('a closed tube keeps its mass and its energy, as its written fields show', async () => {
  const { density, pressure, velocity } = (await gas(TUBE)).cells();
  const mean = (valueIn) => density.reduce((sum, _, cell) => sum + valueIn(cell) / 50, 0);
  expectWithin(
    1e-10,
    mean((cell) => density[cell]),
    2e5 / (287 * 300),
  );
  expectWithin(
    1e-10,
    mean((cell) => pressure[cell] / 0.4 + 0.5 * density[cell] * velocity[3 * cell] ** 2),
    2e5 / 0.4,
  );
});

longTest('a shock tube resumes to the bit', async () => {
  const settings = { physics: 'compressible', ...TUBE, output: { every: 2e-4 } };
  const whole = (await gas(settings)).cells().pressure;
  const resumed = await gas(settings, { out: await stoppedFlow(settings), resume: true });
  expect(resumed.cells().pressure).toEqual(whole);
});

// At the default tolerance, the cell that holds a shock keeps an error of iteration of 2% of the jump.
longTest(
  'converged steps of a shock tube give the same after a resume on other threads',
  async () => {
    const settings = {
      physics: 'compressible',
      ...TUBE,
      output: { every: 2e-4 },
      solver: { tolerance: 1e-9 },
    };
    const whole = (await gas(settings)).cells().pressure;
    const moved = await gas(settings, {
      out: await stoppedFlow(settings),
      resume: true,
      threads: 3,
    });
    expect(maxDifference(moved.cells().pressure, whole)).toBeLessThan(10);
  },
);

test('a nozzle chokes, and passes the same mass at any lower pressure', async () => {
  const { patches } = (
    await flow('nozzle', { set: { 'boundaries.outlet.pressure': 5000 }, threads: 2 })
  ).summary;
  expectWithin(1e-3, patches.inlet.massFlow, 0.005 * chokedFlux(1e5, 300));
  expectWithin(0.01, patches.outlet.pressure, 9393.3);
});

test('a tank that is filled ends with the energy that the gas has brought', async () => {
  const { summary } = await gas({
    mesh: {
      box: { size: [1, 1], cells: [8, 8] },
      patches: { inlet: { where: 'y < 0.25', from: 'xmin' } },
    },
    material: REAL_AIR,
    initial: { pressure: 1e5, temperature: 300 },
    boundaries: { inlet: { massInflow: 0.1, temperature: 300 }, '*': 'wall' },
    time: { end: 5, courant: 1 },
  });
  // V Δp / (γ − 1) = m c_p T
  expectWithin(1e-4, summary.fields.pressure.mean, 1e5 + 0.4 * 0.5 * 1004.5 * 300);
  expectWithin(1e-10, summary.fields.density.mean, 1e5 / (287 * 300) + 0.5);
});

const HAMMER = {
  mesh: { box: { size: [100], cells: [50] } },
  material: {
    liquid: { density: 1000, compressibility: 1 / 2.25e9 },
    specificHeat: 4180,
    viscosity: 0,
    conductivity: 0,
  },
  initial: { pressure: 2e6, temperature: 300, velocity: [1] },
  boundaries: { xmin: { pressure: 2e6 }, xmax: 'wall' },
  time: { end: 0.05, courant: 0.5 },
};

test("a water hammer has Joukowsky's pressure, and no more", async () => {
  const { summary } = await gas(HAMMER);
  expectWithin(0.01, summary.fields.pressure.max - 2e6, 1000 * 1500);
});

test('a pressure that falls below 0 stops the run, with the cell and the cause', async () => {
  const opening = gas({ ...HAMMER, initial: { ...HAMMER.initial, velocity: [-2] } });
  await expect(opening).rejects.toMatchObject({
    exitStatus: 3,
    message: expect.stringMatching(/in cell 49 at \(99, .*absolute pressure is -.*cavitate/),
  });
});

longTest(
  'at a Mach number of 0.001 the cavity is the incompressible one, in at most twice the iterations',
  async () => {
    const [lid, density] = [0.001 * soundSpeed(300), 1e5 / (287 * 300)];
    const plain = await flow(cavity(48, 0.001));
    const { summary, cells } = await gas({
      mesh: cavity(48).mesh,
      material: { ...REAL_AIR, viscosity: 0.001 * density * lid },
      initial: { pressure: 1e5, temperature: 300 },
      boundaries: { ymax: { velocity: [lid, 0], temperature: 300 }, '*': { temperature: 300 } },
    });
    const scaled = cells().velocity.map((u) => u / lid);
    expect(maxDifference(scaled, plain.cells().velocity)).toBeLessThan(1e-4);
    expect(summary.iterations).toBeLessThanOrEqual(2 * plain.summary.iterations);
  },
);

longTest.each([1, 3])(
  'a wedge at Mach 3 has the oblique shock of theory, on %i threads',
  async (threads) => {
    const angle = Math.PI / 12;
    const { summary } = await gas(
      {
        mesh: {
          blocks: {
            vertices: [
              [0, 0],
              [0.5, 0],
              [1.5, Math.tan(angle)],
              [0, 1],
              [0.5, 1],
              [1.5, 1],
            ],
            blocks: [
              { corners: [0, 1, 4, 3], cells: [20, 40] },
              { corners: [1, 2, 5, 4], cells: [40, 40] },
            ],
            patches: { inlet: [[0, 3]], outlet: [[2, 5]] },
          },
        },
        material: INVISCID_AIR,
        boundaries: {
          inlet: { velocity: [3 * soundSpeed(300), 0], pressure: 1e5, temperature: 300 },
          outlet: { pressure: 1e5 },
          '*': 'slip',
        },
        probes: { behind: [1.3, 0.33] },
      },
      { threads },
    );
    expectWithin(0.01, summary.probes.behind.pressure, 1e5 * obliqueShock(3, angle));
  },
);

longTest('fast Couette flow heats its adiabatic wall by Pr U²/(2 c_p)', async () => {
  const { summary } = await gas({
    mesh: { box: { size: [1e-4, 1e-4], cells: [2, 20] }, periodic: [['xmin', 'xmax']] },
    material: REAL_AIR,
    initial: { pressure: 1e5, temperature: 300 },
    boundaries: { ymax: { movingWall: [400, 0], temperature: 300 }, ymin: 'wall' },
    probes: { wall: [5e-5, 0] },
  });
  expectWithin(0.005, summary.probes.wall.temperature - 300, (1.8e-5 * 400 ** 2) / (2 * 0.026));
  expectWithin(1e-9, summary.fields.density.mean, 1e5 / (287 * 300));
});

longTest.each(['coupled', 'simplec'])(
  "gas that passes a heated solid and a porous plug has Darcy's drop and takes up the heat, by %s",
  async (algorithm) => {
    const matrix = { conductivity: 1, density: 2000, specificHeat: 800 };
    const { summary } = await gas(
      {
        mesh: {
          box: { size: [0.2, 0.02], cells: [40, 8] },
          zones: {
            heater: { where: 'y < 0.005' },
            plug: { where: 'y > 0.005 && abs(x - 0.05) < 0.01' },
          },
          patches: {
            inlet: { where: 'y > 0.005', from: 'xmin' },
            outlet: { where: 'y > 0.005', from: 'xmax' },
          },
        },
        material: REAL_AIR,
        zones: {
          heater: { solid: { conductivity: 15 }, heatSource: 1000 },
          plug: { porous: { porosity: 0.5, permeability: 1e-11, matrix } },
        },
        scalars: { dye: { diffusivity: 1e-5 } },
        boundaries: {
          inlet: { massInflow: 0.025, temperature: 300, scalars: { dye: { value: 1 } } },
          outlet: { pressure: 1e5 },
          '*': 'wall',
        },
        solver: { algorithm },
      },
      { threads: 2 },
    );
    const { inlet, outlet } = summary.patches;
    // An isothermal gas has p₁² − p₂² = 2 μ R T G L / K.
    const squares = (2 * 1.8e-5 * 287 * 300 * (0.025 / 0.015) * 0.02) / 1e-11;
    expectWithin(0.01, inlet.pressure - 1e5, Math.sqrt(1e10 + squares) - 1e5);
    expectWithin(0.01, -(inlet.enthalpyFlow + inlet.heatFlow + outlet.enthalpyFlow), 1);
    expectWithin(1e-4, -outlet['scalarFlow.dye'], 0.025);
  },
);

longTest('a column of gas at rest has the barometric pressure', async () => {
  const { summary } = await gas({
    mesh: { box: { size: [100, 1000], cells: [2, 40] } },
    material: { ...REAL_AIR, viscosity: 10, conductivity: 1e4 },
    gravity: [0, -9.81],
    initial: { pressure: 1e5, temperature: 300 },
    boundaries: { '*': { temperature: 300 } },
    probes: { low: [50, 112.5], high: [50, 912.5] },
  });
  const { low, high } = summary.probes;
  expectWithin(1e-5, high.pressure / low.pressure, Math.exp((-9.81 * 800) / (287 * 300)));
  expect(summary.fields.velocity.max).toBeLessThan(1e-4);
});

const DUCT = {
  physics: 'compressible',
  mesh: { box: { size: [1], cells: [4] } },
  material: REAL_AIR,
  boundaries: { xmin: { velocity: [10], temperature: 300 }, xmax: { pressure: 1e5 } },
};

test.each([
  ['boundaries.xmax.pressure=0', /boundaries.xmax.pressure: .*absolute pressure, such as 101325/],
  ['boundaries.xmin.temperature=-20', /temperature: .*in kelvin/],
  ['boundaries.xmin={totalPressure: 2e5}', /totalTemperature: The still fluid/],
  ['material.specificHeat=1.005', /exceeds the gas constant/],
  ['material.idealGas=null', /Add one of idealGas, liquid, water/],
  ['material={water: vapour}', /it would condense/],
  ['time={end: 1, step: 0.1}', /initial.temperature: .*needs this key/],
  ['boundaries.xmin.velocity=[700]', /Mach number of 2.02.*Add its "pressure"/],
  ['boundaries.xmin.pressure=1e5', /the flow sets its pressure/],
])('%s is refused with its cause', async (change, message) => {
  await expect(check(DUCT, { set: [change], threads: 1 })).rejects.toThrow(message);
});
