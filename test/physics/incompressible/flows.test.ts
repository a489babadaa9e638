import { expect, test } from 'vitest';
import { ringSector } from '../../support/building.js';
import { cavity, flow, FLUID, orderOf } from '../../support/flows.js';
import { differenceFromGhia, ghiaProbes } from '../../support/ghia.js';
import { CELL_SHAPES, saved } from '../../support/manufactured.js';
import { maxDifference } from '../../support/running.js';
import { longTest } from '../../support/system.js';

const box = (size, cells, more = {}) => ({ box: { size, cells }, ...more });
const TIGHT = { tolerance: 1e-11 };

test('the cavity at Re 100 follows Ghia, on 3 threads', async () => {
  const { summary } = await flow({ ...cavity(32), probes: ghiaProbes(100) }, { threads: 3 });
  expect(differenceFromGhia(100, summary)).toBeLessThan(0.015);
  expect(summary.iterations).toBeLessThan(40);
  expect(summary.fields.pressure.mean).toBeCloseTo(0, 12);
});

longTest('every algorithm, step and thread count gives one steady answer', async () => {
  const velocityBy = async (changes, threads = 1) =>
    (await flow({ ...cavity(8, 0.1), ...changes }, { threads })).cells().velocity;
  const coupled = await velocityBy({ solver: TIGHT });
  for (const [changes, threads] of [
    [{ solver: { ...TIGHT, algorithm: 'simple', relaxation: { velocity: 0.5 } } }, 2],
    [{ solver: { ...TIGHT, algorithm: 'simplec' } }, 1],
    [{ solver: { ...TIGHT, algorithm: 'prime' } }, 1],
    [{ solver: { algorithm: 'piso' }, time: { end: 6, step: 0.02 } }, 1],
    [{ time: { end: 8, step: 0.1 } }, 2],
  ]) {
    expect(
      maxDifference(await velocityBy(changes, threads), coupled),
      JSON.stringify(changes),
    ).toBeLessThan(1e-8);
  }
});

// The polyhedra have warped faces, through which no rule of one point is exact.
test.each(Object.entries(CELL_SHAPES).filter(([name]) => name !== 'polyhedra'))(
  'a shear flow is exact on %s',
  async (_, mesh) => {
    const velocity = ['y + 2*z', 0, 0];
    const { summary } = await flow({
      mesh: { file: saved(mesh(3)) },
      material: { density: 1e-12, viscosity: 1 },
      boundaries: { '*': { velocity } },
      solver: TIGHT,
      exact: { velocity },
    });
    expect(summary.errors.velocity.max).toBeLessThan(1e-8);
  },
);

test.each([
  [
    'a stretched mesh',
    { box: { size: [1, 1], cells: [7, 12], grading: [3, 9] } },
    [0, 'y < 0.3 ? -2 - 5*y : -9'],
  ],
  ['tetrahedra', 'tetrahedra', [0, '-2 - 5*y', 0]],
])('fluid under a layered force stays at rest on %s', async (_, mesh, bodyForce) => {
  const common = {
    mesh: mesh === 'tetrahedra' ? { file: saved(CELL_SHAPES.tetrahedra(3)) } : mesh,
    material: { density: 1, viscosity: 0.01 },
    bodyForce,
    boundaries: { '*': 'wall' },
  };
  for (const more of [{}, { time: { end: 1, step: 0.25 } }]) {
    const { summary } = await flow({ ...common, ...more }, { threads: 2 });
    expect(summary.fields.velocity.max).toBeLessThan(1e-10);
  }
});

const PARABOLA = ['6*y*(1 - y)', 0];
const DROP = 12 / (1 + 2 / 8 ** 2);

test.each([
  ['a developed outlet', { velocity: PARABOLA }, 'developed'],
  ['a pressure outlet', { velocity: PARABOLA }, { pressure: 1e5 }],
  ['mass flows', { massInflow: 2 }, { massOutflow: 2 }],
  ['two pressures', { pressure: 6 * DROP, direction: 'normal' }, { pressure: 0 }],
])('a channel with %s has the discrete Poiseuille gradient', async (_, xmin, xmax) => {
  const { summary } = await flow(
    {
      mesh: box([6, 1], [24, 8]),
      material: { density: 2, viscosity: 1 },
      boundaries: { xmin, xmax, 'y*': 'wall' },
      probes: { a: [3.5, 0.5], b: [4.5, 0.5] },
      solver: { tolerance: 1e-8 },
    },
    { threads: 2 },
  );
  const { probes, patches } = summary;
  expect(probes.a.pressure - probes.b.pressure).toBeCloseTo(DROP, 3);
  expect(patches.xmin.flowRate).toBeCloseTo(1, 5);
  expect(patches.xmin.flowRate + patches.xmax.flowRate).toBeCloseTo(0, 7);
});

test('a total pressure drives a slipping stream at the speed of Bernoulli', async () => {
  const { summary } = await flow({
    mesh: box([2, 1], [10, 4]),
    material: { density: 2, viscosity: 0.1 },
    boundaries: {
      xmin: { totalPressure: 9 },
      xmax: { pressure: 0 },
      ymin: 'slip',
      ymax: 'symmetry',
    },
    exact: { velocity: [3, 0] },
  });
  expect(summary.errors.velocity.max).toBeLessThan(1e-4);
});

test('an inlet with a direction sends the stream that way', async () => {
  const { summary } = await flow({
    mesh: box([1, 1], [8, 4], { periodic: [['ymin', 'ymax']] }),
    material: { density: 1, viscosity: 0.1 },
    boundaries: { xmin: { totalPressure: 12.5, direction: [4, 3] }, xmax: { pressure: 0 } },
    exact: { velocity: [4, 3] },
  });
  expect(summary.errors.velocity.max).toBeLessThan(1e-4);
});

test('the forces on its walls balance what drives a periodic channel', async () => {
  const { summary } = await flow({
    mesh: box([2, 1], [4, 8], { periodic: [['xmin', 'xmax']] }),
    material: FLUID,
    bodyForce: [3, -5],
    boundaries: { '*': 'wall' },
    reference: { velocity: 2, area: 0.25 },
    solver: TIGHT,
  });
  const { ymin, ymax } = summary.patches;
  expect(ymin.force).toEqual([expect.closeTo(3, 8), expect.closeTo(-5, 8), 0]);
  expect(ymax.forceCoefficient).toEqual([expect.closeTo(6, 8), expect.closeTo(-10, 8), 0]);
});

async function orderBy(caseFor, options) {
  const errors = [];
  for (const n of [8, 16])
    errors.push(
      (await flow({ material: FLUID, solver: { tolerance: 1e-8 }, ...caseFor(n) }, options)).summary
        .errors.velocity.l2,
    );
  return orderOf(...errors);
}

test('an axisymmetric source flow is second order, hoop stress and all', async () => {
  const exact = { velocity: ['2*x*y^2', '-y^3/2'] };
  // With this velocity ∇²u = (8x, −4y), which a pressure balances; the force takes up the rest.
  const order = await orderBy((n) => ({
    mesh: box([1, 1], [n, n], { axisymmetric: true }),
    bodyForce: ['2*x*y^4', '3*y^5/4'],
    boundaries: { '*': exact },
    exact,
  }));
  expect(order).toBeGreaterThan(1.7);
});

test('flow between turning cylinders is second order on a periodic sector', async () => {
  const swirl = '(4/(x^2 + y^2) - 1)/3';
  const order = await orderBy(
    (n) => {
      const sector = ringSector(Math.PI / 2, [n, n]);
      return {
        mesh: {
          blocks: { ...sector, patches: { ...sector.patches, inner: [['a', 'd']] } },
          periodic: [['from', 'to']],
        },
        boundaries: { inner: { movingWall: ['-y', 'x'] }, '*': 'wall' },
        exact: { velocity: [`-y*${swirl}`, `x*${swirl}`] },
      };
    },
    { threads: 2 },
  );
  expect(order).toBeGreaterThan(1.8);
});

test('a viscosity that varies has its transposed stress', async () => {
  // A rigid rotation has no stress, whatever the viscosity.
  const velocity = ['-y', 'x'];
  const order = await orderBy((n) => ({
    mesh: box([1, 1], [n, n]),
    material: { density: 1, viscosity: '1 + 3*x^2*y' },
    boundaries: { '*': { velocity } },
    exact: { velocity },
  }));
  expect(order).toBeGreaterThan(1.5);
});

test('the Taylor-Green vortex is second order in space and time together', async () => {
  const errorOn = async (n) => {
    const set = { 'mesh.box.cells': [n, n], time: { end: 0.25, step: 0.25 / n }, output: null };
    return (await flow('taylor-green', { set, threads: 2 })).summary.errors.velocity.l2;
  };
  expect(orderOf(await errorOn(16), await errorOn(32))).toBeGreaterThan(1.9);
});

test('steps follow the Courant number, and conserve mass as fluid flows back in', async () => {
  const { summary, table } = await flow({
    mesh: box([1, 1], [10, 2]),
    material: { density: 1, viscosity: 0.01 },
    boundaries: { xmin: { velocity: ['t < 2 ? 2 : -1', 0] }, xmax: { pressure: 0 }, 'y*': 'slip' },
    time: { end: 3, courant: 0.5 },
    exact: { velocity: [-1, 0] },
  });
  const times = table('residuals').map(({ time }) => time);
  const stepAt = (time) => times.find((end) => end > time) - times.findLast((end) => end <= time);
  expect(stepAt(1.5)).toBeCloseTo(0.025, 3);
  expect(stepAt(2.8)).toBeCloseTo(0.05, 1.7);
  expect(summary.patches.xmax.flowRate).toBeCloseTo(1, 4);
  expect(summary.errors.velocity.max).toBeLessThan(0.01);
});

test('two sealed cavities each get a pressure level of their own', async () => {
  const { summary } = await flow(
    {
      ...cavity(9),
      mesh: box([2.125, 1], [17, 8], { zones: { divider: { where: 'abs(x - 1.0625) < 0.05' } } }),
      boundaries: { ymax: { velocity: ['x < 1 ? 1 : -1', 0] }, '*': 'wall' },
      zones: { divider: { solid: { conductivity: 1 } } },
      probes: { left: [0.3, 0.7], right: [1.825, 0.7] },
      solver: TIGHT,
    },
    { threads: 3 },
  );
  const alone = (await flow({ ...cavity(8), probes: { left: [0.3, 0.7] }, solver: TIGHT })).summary
    .probes.left;
  expect(summary.probes.left.pressure).toBeCloseTo(alone.pressure, 8);
  expect(summary.probes.right.pressure).toBeCloseTo(alone.pressure, 8);
});

test.each(['coupled', 'simplec'])(
  '%s finds the drop over a porous plug from a still start',
  async (algorithm) => {
    const set = {
      'material.viscosity': 1,
      'zones.plug.porous.permeability': 1e-3,
      'mesh.box.cells': [40, 2],
      'initial.pressure': 0,
      'solver.algorithm': algorithm,
    };
    const { summary } = await flow('porous-plug', { set, threads: 2 });
    expect(summary.probes.inlet.pressure / (2 * (1e3 + 0.243975 / Math.sqrt(1e-3)))).toBeCloseTo(
      1,
      5,
    );
    expect(summary.errors.velocity.max).toBeLessThan(1e-6);
  },
);
