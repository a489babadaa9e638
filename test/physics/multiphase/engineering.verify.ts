// Mixtures with real SI values and no numerical option, against exact solutions.
import { test } from 'vitest';
import { flow } from '../../support/flows.js';
import { gmshMesh, testWithGmsh } from '../../support/gmsh.js';
import {
  AIR,
  crossings,
  depthsOf,
  FREE_SURFACE,
  largestFlux,
  recordBooks,
  terminalSpeed,
  WATER,
} from '../../support/phases.js';
import { rootOf } from '../../support/running.js';
import { rowsOf } from '../../support/verification.js';

const G = 9.81;
const OIL = { density: 850, viscosity: 0.05, diameter: 5e-4 };
const mixture = async (settings, threads = 2) =>
  flow({ physics: 'multiphase', ...settings }, { threads });

/** The superficial slip of a suspension under Wen and Yu's drag, which is that of one sphere in weaker gravity. */
const wenYuSlip = (grains, voidage) => terminalSpeed(grains, WATER, G * voidage ** 4.65);

const cylinder = (length, radius, size) => ({
  file: gmshMesh(`SetFactory("OpenCASCADE"); Cylinder(1) = {0, 0, 0, 0, 0, ${length}, ${radius}}; Mesh.MeshSizeMax = ${size};
    Physical Volume("fluid") = {1}; Physical Surface("wall") = {1}; Physical Surface("top") = {2}; Physical Surface("bottom") = {3};`),
});

test('silt settles in a jar', async () => {
  const silt = { density: 2650, diameter: 3e-5, granular: true };
  const { summary } = await mixture({
    mesh: { box: { size: [0.02, 0.1], cells: [4, 50] } },
    phases: { water: WATER, silt },
    pairs: { 'silt in water': { drag: 'wenYu' } },
    granular: { packingLimit: 0.63, restitution: 0.7 },
    gravity: [0, -G],
    initial: { fractions: { silt: 0.1 } },
    boundaries: { ymax: { pressure: 0 }, '*': 'slip' },
    time: { end: 60, courant: 0.5 },
    averages: { layers: 50 },
  });
  const front = crossings(summary.layers.height, summary.layers['fraction.silt'], 0.05).at(-1);
  const rows = rowsOf('Silt in a jar', 'Exact');
  rows.withinShare(0.04, 'Fall of the front', 0.1 - front, 60 * wenYuSlip(silt, 0.9));
  recordBooks(rows, summary);
});

test('a tank sloshes at its natural period', async () => {
  const { table } = await mixture(
    {
      ...FREE_SURFACE,
      mesh: { box: { size: [0.6, 0.5], cells: [30, 25] } },
      initial: { fractions: { air: 'y > 0.31 + 0.015 * cos(pi * x / 0.6)' } },
      boundaries: { ymax: { pressure: 0 }, '*': 'slip' },
      time: { end: 3, courant: 0.5 },
      probes: { middle: [0.3, 0.2] },
    },
    3,
  );
  const history = table('probes').slice(1);
  const speeds = history.map((row) => row['middle.velocity.water.x']);
  const turns = crossings(
    history.map(({ time }) => time),
    speeds,
    0,
  ).filter((time) => time > 0.1);
  const k = Math.PI / 0.6;
  const frequency = Math.sqrt(G * k * Math.tanh(0.31 * k));
  const rows = rowsOf('Sloshing tank', 'Linear wave theory');
  rows.withinShare(0.02, 'Period', (turns[4] - turns[0]) / 2, (2 * Math.PI) / frequency);
  rows.withinShare(
    0.1,
    'Top speed',
    Math.max(...speeds),
    (0.015 * frequency * Math.cosh(0.2 * k)) / Math.sinh(0.31 * k),
  );
});

test('a braking tanker tilts its syrup', async () => {
  const { cells } = await mixture({
    ...FREE_SURFACE,
    phases: { water: { density: 1300, viscosity: 10, diameter: 1e-3 }, air: AIR },
    gravity: ['2.5 * min(t, 1)', -G],
    mesh: { box: { size: [0.4, 0.3], cells: [24, 18] } },
    initial: { fractions: { air: 'y > 0.14' } },
    boundaries: { '*': 'wall' },
    time: { end: 5, courant: 0.5 },
  });
  const depths = depthsOf(cells()['fraction.water'], 24, 0.3);
  rowsOf('Braking tanker', 'Exact').withinShare(
    0.03,
    'Slope of the surface',
    (depths[20] - depths[3]) / ((17 * 0.4) / 24),
    2.5 / G,
  );
});

test('oil slides over water between two plates', async () => {
  const [h, gradient] = [0.002, 200];
  const { summary } = await mixture({
    mesh: { box: { size: [0.004, 2 * h], cells: [4, 40] }, periodic: [['xmin', 'xmax']] },
    phases: {
      water: { ...WATER, viscosity: 0.01, diameter: 1e-5, bodyForce: [gradient, 0] },
      oil: { ...OIL, diameter: 1e-5, bodyForce: [gradient, 0] },
    },
    pairs: { 'oil and water': { drag: 'schillerNaumann' } },
    gravity: [0, -G],
    initial: { fractions: { oil: `y > ${h}` } },
    boundaries: { 'y*': 'wall' },
    time: { end: 3, courant: 0.5 },
    probes: { low: [0.002, h / 2], high: [0.002, 1.5 * h] },
  });
  // Each layer has a parabola, and they share the speed and the stress at the interface.
  const between = (gradient * h * h) / (0.01 + 0.05);
  const halfway = (viscosity) => between / 2 + (gradient * h * h) / (8 * viscosity);
  const rows = rowsOf('Two-layer Poiseuille flow', 'Exact');
  rows.withinShare(
    0.03,
    'Speed in the water',
    summary.probes.low['velocity.water'][0],
    halfway(0.01),
  );
  rows.withinShare(0.03, 'Speed in the oil', summary.probes.high['velocity.oil'][0], halfway(0.05));
});

testWithGmsh('an emulsion creeps through a capillary of tetrahedra', async () => {
  const { probes } = (
    await mixture({
      mesh: cylinder(0.004, 0.0005, 1.6e-4),
      phases: { oil: OIL, water: { ...WATER, diameter: 2e-6 } },
      pairs: { 'water in oil': { drag: 'schillerNaumann' } },
      initial: { fractions: { water: 0.2 } },
      boundaries: {
        bottom: {
          velocity: [0, 0, '0.004 * (1 - (x^2 + y^2) / 0.0005^2)'],
          phases: { water: { fraction: 0.2 } },
        },
        top: { pressure: 0 },
        wall: 'wall',
      },
      time: { end: 0.1, courant: 0.5 },
      probes: { early: [0, 0, 0.001], late: [0, 0, 0.003] },
    })
  ).summary;
  const gradient = (4 * (0.8 * 0.05 + 0.2 * 1e-3) * 0.004) / 0.0005 ** 2;
  rowsOf('Emulsion in a capillary, tetrahedra', 'Exact').withinShare(
    0.06,
    '−dp/dz',
    (probes.early.pressure - probes.late.pressure) / 0.002,
    gradient,
  );
});

test('bubbles rise against a downflow, in cells a hundred times as long as wide', async () => {
  const bubble = { ...AIR, diameter: 2e-3 };
  const { summary } = await mixture({
    mesh: { box: { size: [0.002, 2], cells: [5, 50] } },
    phases: { water: WATER, air: bubble },
    pairs: { 'air in water': { drag: 'schillerNaumann', virtualMass: 0.5 } },
    gravity: [0, -G],
    boundaries: {
      ymin: {
        phases: {
          air: { superficialVelocity: 0.01, fraction: 0.06 },
          water: { velocity: [0, -0.05] },
        },
      },
      ymax: { pressure: 0 },
      'x*': 'slip',
    },
    time: { end: 20, courant: 0.5 },
    probes: { middle: [0.001, 1] },
  });
  const downflow = -summary.patches.ymin['flowRate.water'] / 0.002;
  const holdUp = rootOf(
    (air) => terminalSpeed(bubble, WATER) - 0.01 / air - downflow / (1 - air),
    1e-3,
    0.3,
  );
  rowsOf('Bubbles against a downflow', 'Exact').withinShare(
    0.01,
    'Hold-up',
    summary.probes.middle['fraction.air'],
    holdUp,
  );
});

test('mercury, water and air lie still in a graded vessel of revolution', async () => {
  const { summary, cells } = await mixture(
    {
      mesh: { box: { size: [0.3, 0.05], cells: [25, 6], grading: [3, 0.5] }, axisymmetric: true },
      phases: {
        water: WATER,
        air: AIR,
        mercury: { density: 13_546, viscosity: 1.5e-3, diameter: 1e-3 },
      },
      pairs: {
        'air and water': { drag: 'schillerNaumann' },
        'mercury and water': { drag: 'schillerNaumann' },
      },
      gravity: [-G, 0],
      initial: { fractions: { mercury: 'x < 0.052', air: 'x > 0.21' } },
      boundaries: { xmax: { pressure: 0 }, '*': 'wall' },
      time: { end: 3, courant: 0.5 },
    },
    3,
  );
  const rows = rowsOf('Three layers at rest, axisymmetric', 'Exact');
  rows.withinShare(
    0.002,
    'Pressure on the floor',
    summary.patches.xmin.pressure,
    G * (13_546 * 0.052 + 1000 * 0.158 + 1.2 * 0.09),
  );
  rows.atMost(1e-3, 'Speed of the water', largestFlux(cells(), 'water'));
});

test('water fluidises a bed of beads', async () => {
  const beads = { density: 2500, diameter: 5e-4, granular: true };
  const { summary } = await mixture({
    mesh: { box: { size: [0.4], cells: [80] } },
    phases: { water: WATER, beads },
    pairs: { 'beads in water': { drag: 'wenYu' } },
    granular: { packingLimit: 0.63, restitution: 0.9 },
    gravity: [-G],
    initial: { fractions: { beads: 'x < 0.1 ? 0.58 : 0' } },
    boundaries: {
      xmin: { phases: { water: { superficialVelocity: 0.025 } } },
      xmax: { pressure: 0 },
    },
    time: { end: 50, courant: 0.5 },
    averages: { from: 40, layers: 4 },
  });
  const voidage = rootOf((open) => wenYuSlip(beads, open) - 0.025, 0.4, 1);
  const rows = rowsOf('Beads fluidised by water', 'Exact');
  rows.withinShare(
    0.03,
    'Fraction of beads',
    summary.averages.layers['fraction.beads'][0],
    1 - voidage,
  );
  rows.withinShare(
    0.01,
    'Pressure drop',
    summary.averages.patches.xmin.pressure - 1000 * G * 0.4,
    0.058 * 1500 * G,
  );
});

testWithGmsh('a pump drains a tank of triangles', async () => {
  const file = gmshMesh(
    `SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 0.3, 0.5}; Mesh.MeshSizeMax = 0.02; Physical Surface("fluid") = {1};
    Physical Curve("floor") = {1}; Physical Curve("sides") = {2, 4}; Physical Curve("top") = {3};`,
    '-2',
  );
  const { summary } = await mixture({
    ...FREE_SURFACE,
    mesh: { file },
    initial: { fractions: { air: 'y > 0.4' } },
    boundaries: { floor: { velocity: [0, -0.05] }, top: { pressure: 0 }, sides: 'slip' },
    time: { end: 4, courant: 0.5 },
  });
  const rows = rowsOf('Draining tank, triangles', 'Exact');
  rows.withinShare(0.002, 'Water left', summary.phases.water.mass, 1000 * 0.3 * 0.2);
  rows.withinShare(
    0.02,
    'Pressure on the floor',
    summary.patches.floor.pressure,
    G * (1000 * 0.2 + 1.2 * 0.3),
  );
});

testWithGmsh('air bubbles through a column of tetrahedra', async () => {
  const bubble = { ...AIR, diameter: 4e-3 };
  const { summary } = await mixture({
    mesh: cylinder(0.6, 0.06, 0.03),
    phases: { water: { ...WATER, diameter: 1e-4 }, air: bubble },
    pairs: { 'air and water': { drag: 'schillerNaumann', virtualMass: 0.5 } },
    gravity: [0, 0, -G],
    initial: { fractions: { air: 'z > 0.4' } },
    boundaries: {
      bottom: { phases: { air: { superficialVelocity: 0.02, fraction: 0.5 } } },
      top: { pressure: 0 },
      wall: 'wall',
    },
    time: { end: 4, courant: 0.5 },
    averages: { from: 2.5, layers: 6 },
  });
  const rows = rowsOf('Bubble column, tetrahedra', 'Exact, for an even rise');
  const [, second, third] = summary.averages.layers['fraction.air'];
  rows.withinShare(0.1, 'Hold-up', (second + third) / 2, 0.02 / terminalSpeed(bubble, WATER));
  rows
    .from('Conservation')
    .withinShare(0.001, 'Water', summary.phases.water.mass, summary.phases.water.initialMass);
});

// OpenFOAM v1912's laminar bubbleColumn tutorial, with its air at the water's 350 K so that it does not expand.
test('a bubble column has the hold-up of twoPhaseEulerFoam', async () => {
  const { summary } = await mixture({
    mesh: { box: { size: [0.15, 1], cells: [25, 75] } },
    phases: { water: { ...WATER, diameter: 1e-4 }, air: { ...AIR, diameter: 3e-3 } },
    pairs: { 'air and water': { drag: 'schillerNaumannHindered', virtualMass: 0.5 } },
    gravity: [0, -G],
    initial: { fractions: { air: 'y > 0.701' } },
    boundaries: {
      ymin: { phases: { air: { superficialVelocity: 0.05, fraction: 0.5 } } },
      ymax: { pressure: 0 },
      'x*': 'wall',
    },
    time: { end: 20, courant: 0.5 },
    averages: { from: 8, layers: 10 },
  });
  const layers = summary.averages.layers['fraction.air'].slice(1, 6);
  rowsOf('Bubble column, 25 × 75', 'twoPhaseEulerFoam').withinShare(
    0.1,
    'Hold-up from 0.1 to 0.6 m',
    layers.reduce((sum, fraction) => sum + fraction) / layers.length,
    0.179,
  );
});
