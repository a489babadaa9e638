// What a mixture has in common with one fluid.
import { expect, test } from 'vitest';
import { flow } from '../../support/flows.js';
import { gmshMesh, testWithGmsh } from '../../support/gmsh.js';
import { CELL_SHAPES, saved } from '../../support/manufactured.js';
import { massError } from '../../support/phases.js';
import { expectWithin, maxDifference } from '../../support/running.js';
import { longTest } from '../../support/system.js';

const twinsOf = (fluid) => ({
  physics: 'multiphase',
  phases: { fluid, twin: fluid },
  pairs: { 'twin in fluid': { drag: 'constant', coefficient: 100 * fluid.density } },
  initial: { fractions: { twin: 0.3 } },
});

const SQUARES = () => ({ box: { size: [1, 1], cells: [8, 8] } });
const TETRAHEDRA = () => ({ file: saved(CELL_SHAPES.tetrahedra(4)) });

test.each([
  ['squares', SQUARES, { convection: 'central' }, undefined],
  ['squares, under gravity', SQUARES, { convection: 'central' }, [0, -9.81]],
  [
    'squares, with a gradient limiter',
    SQUARES,
    { convection: 'fromm', gradientLimiter: 'venkatakrishnan' },
    undefined,
  ],
  ['tetrahedra, under gravity', TETRAHEDRA, { convection: 'fromm' }, [0, -9.81, 0]],
])('twin phases start a cavity as one fluid does, on %s', async (_, mesh, schemes, gravity) => {
  const fluid = { density: 1, viscosity: 0.05 };
  const common = {
    mesh: mesh(),
    // The two couplings take up a sudden start in different ways, so the lid starts from rest.
    boundaries: { ymax: { movingWall: ['5 * t', 0, 0] }, '*': 'wall' },
    schemes,
    time: { end: 0.3, step: 0.05 },
    solver: { algorithm: 'coupled', tolerance: 1e-9, maxIterations: 200 },
  };
  const one = await flow({ ...common, material: fluid });
  const twins = await flow({ ...common, ...twinsOf(fluid), gravity }, { threads: 2 });
  expect(maxDifference(twins.cells()['velocity.twin'], one.cells().velocity)).toBeLessThan(1e-7);
});

const WATER = { density: 1000, viscosity: 1e-3 };

/** Drops of oil rise through water that flows up a column of 1 m. */
const COLUMN = {
  physics: 'multiphase',
  mesh: { box: { size: [1], cells: [20] } },
  phases: { water: WATER, oil: { density: 800, viscosity: 0.05 } },
  pairs: { 'oil in water': { drag: 'constant', coefficient: 2e3 } },
  gravity: [-9.81],
  boundaries: {
    xmin: { phases: { water: { superficialVelocity: 0.2 }, oil: { superficialVelocity: 0.05 } } },
    xmax: { pressure: 0 },
  },
  probes: { middle: [0.7] },
};

test.each([1, 2, 3])(
  'a steady column has the holdup of the drift-flux balance, on %i threads',
  async (threads) => {
    // K (j_oil / α − j_water / (1 − α)) = α (1 − α) Δρ g
    const excess = (alpha) =>
      2e3 * (0.05 / alpha - 0.2 / (1 - alpha)) - alpha * (1 - alpha) * 200 * 9.81;
    let [low, high] = [0.01, 0.2];
    while (high - low > 1e-9)
      [low, high] =
        excess((low + high) / 2) > 0 ? [(low + high) / 2, high] : [low, (low + high) / 2];
    const { summary } = await flow(COLUMN, { threads });
    expectWithin(0.002, summary.probes.middle['fraction.oil'], low);
    expectWithin(0.002, summary.patches.xmax['flowRate.oil'], -0.05);
  },
);

longTest('steady twin phases, and the scalar that they carry, are as in one fluid', async () => {
  const common = {
    mesh: { box: { size: [0.04, 0.01], cells: [16, 8] } },
    scalars: { dye: { diffusivity: 1e-6 } },
    schemes: { convection: 'fromm', scalarConvection: 'boundedFromm' },
  };
  const boundaries = (phases) => ({
    xmin: { velocity: [0.005, 0], scalars: { dye: { value: 'y > 0.005' } }, ...phases },
    xmax: { pressure: 0 },
    'y*': 'wall',
  });
  const one = await flow({ ...common, material: WATER, boundaries: boundaries() });
  const settings = {
    ...common,
    ...twinsOf(WATER),
    boundaries: boundaries({ phases: { twin: { fraction: 0.3 } } }),
  };
  const twins = await flow(settings, { threads: 2 });
  expect(maxDifference(twins.cells()['velocity.twin'], one.cells().velocity)).toBeLessThan(
    1e-3 * 0.005,
  );
  expect(maxDifference(twins.cells().dye, one.cells().dye)).toBeLessThan(1e-3);
  expectWithin(1e-3, twins.summary.patches.ymin.force[0], one.summary.patches.ymin.force[0]);
});

testWithGmsh(
  'drops settle in a pipe of tetrahedra, where the limiter would never come to rest',
  async () => {
    const file =
      gmshMesh(`SetFactory("OpenCASCADE"); Cylinder(1) = {0, 0, 0, 0.06, 0, 0, 0.01}; Mesh.MeshSizeMax = 0.0035;
    Physical Volume("fluid") = {1}; Physical Surface("wall") = {1}; Physical Surface("outlet") = {2}; Physical Surface("inlet") = {3};`);
    const { patches } = (
      await flow(
        {
          physics: 'multiphase',
          mesh: { file },
          phases: { oil: { density: 900, viscosity: 0.05 }, water: { ...WATER, diameter: 5e-4 } },
          pairs: { 'water in oil': { drag: 'schillerNaumann' } },
          gravity: [0, -9.81, 0],
          boundaries: {
            inlet: { velocity: [0.02, 0, 0], phases: { water: { fraction: 0.1 } } },
            outlet: { pressure: 0 },
            wall: 'wall',
          },
        },
        { threads: 2 },
      )
    ).summary;
    expectWithin(1e-4, -patches.outlet['flowRate.water'], patches.inlet['flowRate.water']);
  },
);

longTest('a closed tank comes to rest in layers', async () => {
  const { summary } = await flow({
    ...COLUMN,
    initial: { fractions: { oil: 0.4 } },
    boundaries: { '*': 'wall' },
    probes: { low: [0.5], high: [0.7] },
  });
  expect(summary.probes.low['fraction.oil']).toBeLessThan(0.005);
  expect(summary.probes.high['fraction.oil']).toBeGreaterThan(0.995);
  expect(massError(summary)).toBeLessThan(1e-9);
});

test.each([1, 3])(
  'a scalar stays in its phase, within bounds, and is conserved, on %i threads',
  async (threads) => {
    const { cells } = await flow(
      {
        ...COLUMN,
        initial: { fractions: { oil: 0.2 } },
        scalars: { dye: { phase: 'oil', diffusivity: 1e-6, initial: 'x < 0.5' } },
        boundaries: { '*': 'wall' },
        time: { end: 2, courant: 0.5 },
        solver: { tolerance: 1e-7 },
      },
      { threads },
    );
    const { dye, 'fraction.oil': oil } = cells();
    expectWithin(
      1e-5,
      dye.reduce((sum, c, P) => sum + (c * oil[P]) / 20, 0),
      0.1,
    );
    expect(Math.max(...dye)).toBeLessThan(1 + 1e-5);
    expect(Math.min(...dye)).toBeGreaterThan(-1e-5);
    // The drops rise, while the mixture as a whole stands still.
    expect(dye[12]).toBeGreaterThan(0.8);
  },
);

const POROUS = { porosity: 0.4, permeability: 1e-8, forchheimer: 0.5 };

test.each([
  ['a line, steady', () => ({ box: { size: [1], cells: [10] } }), undefined],
  ['tetrahedra', TETRAHEDRA, { end: 2, step: 0.1 }],
])(
  'twin phases lose the pressure of Darcy and Forchheimer in pores, on %s',
  async (_, meshOf, time) => {
    const mesh = { ...meshOf(), zones: { bed: { where: 'x > -1' } } };
    const { summary } = await flow(
      {
        ...twinsOf(WATER),
        mesh,
        zones: { bed: { porous: POROUS } },
        boundaries: {
          xmin: { velocity: [0.01, 0, 0], phases: { twin: { fraction: 0.3 } } },
          xmax: { pressure: 0 },
          ...(time && { '*': 'slip' }),
        },
        time,
      },
      { threads: 2 },
    );
    expectWithin(
      0.005,
      summary.patches.xmin.pressure,
      (1e-3 * 0.01) / 1e-8 + (1000 * 0.5 * 0.01 ** 2) / 1e-4,
    );
    expectWithin(1e-3, summary.phases.twin.mass, 0.3 * 0.4 * 1000);
  },
);

test('a front crosses a porous plug at the speed in its pores', async () => {
  const { cells, summary } = await flow({
    ...twinsOf(WATER),
    mesh: { box: { size: [1], cells: [100] }, zones: { plug: { where: 'x > 0.2' } } },
    zones: { plug: { porous: POROUS } },
    initial: {},
    boundaries: {
      xmin: { velocity: [0.01], phases: { twin: { fraction: 1 } } },
      xmax: { pressure: 0 },
    },
    time: { end: 40, courant: 0.5 },
  });
  const front = cells()['fraction.twin'].findIndex((fraction) => fraction < 0.5) / 100;
  expect(Math.abs(front - (0.2 + 0.2 / 0.4))).toBeLessThan(0.015);
  expect(massError(summary)).toBeLessThan(1e-10);
});

test.each([
  [{ scalars: { dye: { diffusivity: 1 } } }, /Say what it brings: add scalars: \{ dye/],
  [{ scalars: { dye: { diffusivity: 1, phase: 'oli' } } }, /no phase "oli". Did you mean "oil"/],
  [{ averages: { from: 1 } }, /steady case has nothing to average/],
  [
    {
      schemes: {
        convection: 'central',
        scalarConvection: 'central',
        gradientLimiter: 'venkatakrishnan',
      },
    },
    /nothing to limit/,
  ],
])('%j is refused', (changes, message) =>
  expect(flow({ ...COLUMN, ...changes })).rejects.toThrow(message),
);
