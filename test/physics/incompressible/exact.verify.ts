import { expect, test } from 'vitest';
import { flow, flowByCommand, orderOf } from '../../support/flows.js';
import { CELL_SHAPES, saved } from '../../support/manufactured.js';
import { record } from '../../support/verification.js';

const largest = ({ min, max }) => Math.max(-min, max);
const exact = { source: 'Exact' };

test('Poiseuille flow has the discrete pressure gradient', async () => {
  const { upstream, downstream } = (await flowByCommand('poiseuille')).summary.probes;
  const value = downstream.pressure - upstream.pressure;
  record({
    case: 'Poiseuille, 20 cells across',
    quantity: 'dp/dx',
    ...exact,
    reference: -12 / (1 + 2 / 20 ** 2),
    value,
    limit: 1e-3,
    relative: true,
  });
});

test('a square duct follows its series', async () => {
  const errors = [];
  for (const n of [16, 32])
    errors.push((await flowByCommand('duct', { 'mesh.box.cells': [4, n, n] })).summary);
  const name = 'Square duct, 32² across';
  const odd = Array.from({ length: 50 }, (_, n) => 2 * n + 1);
  const mean =
    1 / 12 -
    odd.reduce((sum, n) => sum + (16 * Math.tanh((n * Math.PI) / 2)) / (n * Math.PI) ** 5, 0);
  record({
    case: name,
    quantity: 'Mean velocity',
    ...exact,
    reference: mean,
    value: errors[1].fields.velocity.mean,
    limit: 0.005,
    relative: true,
  });
  record({
    case: name,
    quantity: 'Order of the velocity',
    ...exact,
    reference: 2,
    value: orderOf(...errors.map((summary) => summary.errors.velocity.l2)),
    limit: 0.1,
  });
});

test('the pressure in a pipe with injection is a parabola', async () => {
  const { errors } = (await flowByCommand('wall-injection')).summary;
  record({
    case: 'Pipe with wall injection of Date (2003), 80 cells',
    quantity: 'Largest error in pressure',
    source: 'Exact',
    value: largest(errors.pressure),
    bound: 'at most',
    limit: 0.01,
  });
  const { pressure } = (await flowByCommand('wall-injection', { 'mesh.box.cells': [10] })).cells();
  expect([...pressure]).toEqual([...pressure].sort((a, b) => b - a));
});

test('the Taylor-Green vortex is second order in space and in time', async () => {
  const run = (n, step, tolerance = null, convection = 'central') =>
    flowByCommand(
      'taylor-green',
      {
        'mesh.box.cells': [n, n],
        'time.step': step,
        'solver.tolerance': tolerance,
        'schemes.convection': convection,
        output: null,
      },
      1,
    );
  const name = 'Taylor-Green vortex, central';
  const [coarse, fine] = [(await run(32, 0.001)).summary, (await run(64, 0.001)).summary];
  for (const field of ['velocity', 'pressure']) {
    record({
      case: name,
      quantity: `Order in space of the ${field}`,
      ...exact,
      reference: 2,
      value: orderOf(coarse.errors[field].l2, fine.errors[field].l2),
      limit: 0.1,
    });
  }
  // The default's damping is of third order, and hides its second order on these meshes.
  for (const [n, central] of [
    [32, coarse],
    [64, fine],
  ]) {
    const { errors } = (await run(n, 0.001, null, 'fromm')).summary;
    for (const field of ['velocity', 'pressure']) {
      record({
        case: 'Taylor-Green vortex, fromm',
        quantity: `Error in ${field} on ${n}², over that of central`,
        ...exact,
        value: errors[field].l2 / central.errors[field].l2,
        bound: 'at most',
        limit: 1,
      });
    }
  }
  const change = (a, b) => Math.sqrt(a.reduce((sum, u, k) => sum + (u - b[k]) ** 2, 0));
  for (const tolerance of [1e-3, 1e-6]) {
    const fields = [];
    for (const step of [0.02, 0.01, 0.005])
      fields.push((await run(32, step, tolerance)).cells().velocity);
    record({
      case: name,
      quantity: `Order in time of the velocity, at a tolerance of ${tolerance.toExponential()}`,
      ...exact,
      reference: 2,
      value: orderOf(change(fields[0], fields[1]), change(fields[1], fields[2])),
      limit: 0.1,
    });
  }
});

const STEP = {};
const RAMP = {
  bodyForce: ['min(max(2*x - 0.5, 0), 1)', 0],
  'exact.pressure': '(min(max(x, 0.25), 0.75) - 0.25)^2 + max(x, 0.75) - 1.25',
};
const GRADED = {
  mesh: { box: { size: [1], cells: [9], grading: [0.53 ** 8] } },
  boundaries: { xmin: { velocity: [1] }, xmax: { pressure: 0 } },
  // The third cell alone.
  ...(() => {
    const [from, to] = [2, 3].map((k) => (1 - 0.53 ** k) / (1 - 0.53 ** 9));
    return {
      bodyForce: [`${from} < x && x < ${to}`],
      'exact.pressure': `min(max(x, ${from}), ${to}) - ${to}`,
    };
  })(),
};

test.each(Object.entries({ step: STEP, ramp: RAMP, 'one graded cell': GRADED }))(
  'a force in a %s leaves the flow uniform',
  async (shape, set) => {
    const { errors } = (await flowByCommand('stepped-force', set)).summary;
    for (const field of ['velocity', 'pressure']) {
      record({
        case: `Discontinuous force of Bartholomew (2017), ${shape}`,
        quantity: `Largest error in ${field}`,
        source: 'Exact',
        value: largest(errors[field]),
        bound: 'at most',
        limit: 1e-10,
      });
    }
  },
);

test.each([
  [1, 1e-3],
  [1000, 1e-7],
])('a porous plug at Re %d and Da %d has its exact pressure drop', async (re, da) => {
  const set = { 'material.viscosity': 1 / re, 'zones.plug.porous.permeability': da };
  const { probes, errors } = (await flowByCommand('porous-plug', set)).summary;
  const name = `Porous plug, Re ${re}, Da ${da}`;
  const reference = 2 * (1 / (re * da) + 0.243975 / Math.sqrt(da));
  record({
    case: name,
    quantity: 'Pressure drop',
    ...exact,
    reference,
    value: probes.inlet.pressure,
    limit: 1e-5,
    relative: true,
  });
  record({
    case: name,
    quantity: 'Largest error in velocity',
    ...exact,
    value: errors.velocity.max,
    bound: 'at most',
    limit: 1e-6,
  });
});

test.each([1e-3, 1e-2])('a plug between walls at Da %d has the Brinkman profile', async (da) => {
  const { probes } = (
    await flowByCommand('porous-channel', { 'zones.plug.porous.permeability': da })
  ).summary;
  const s = Math.sqrt(0.7 / da);
  const reference = (1 - 1 / Math.cosh(s / 2)) / (1 - (2 / s) * Math.tanh(s / 2));
  record({
    case: `Porous plug between walls, Re 1, Da ${da}`,
    quantity: 'Velocity in the middle',
    ...exact,
    reference,
    value: probes.middle.velocity[0],
    limit: 0.01,
    relative: true,
  });
});

test.each([
  [100, 1e-3],
  [1000, 1e-3],
  [100, 1e-7],
  [1000, 1e-7],
])('a plug between walls at Re %d and Da %d leaves no wiggle', async (re, da) => {
  const { table } = await flowByCommand('porous-channel', {
    'mesh.box': { size: [55, 1], cells: [1100, 40] },
    'material.viscosity': 1 / re,
    'zones.plug.porous': { porosity: 0.7, permeability: da, forchheimer: 0.243975 },
    schemes: { convection: 'secondOrderUpwind' },
  });
  const u = table('lines').map((row) => row['velocity.x']);
  const steps = u.slice(1).map((value, k) => value - u[k]);
  // A wiggle is three changes in a row that alternate. Its size is the least of them.
  const wiggles = steps
    .slice(2)
    .map((_, k) =>
      steps[k] * steps[k + 1] < 0 && steps[k + 1] * steps[k + 2] < 0
        ? Math.min(...steps.slice(k, k + 3).map(Math.abs))
        : 0,
    );
  record({
    case: `Porous plug between walls, Re ${re}, Da ${da}`,
    quantity: 'Largest alternation along the middle',
    source: 'Nordlund (2014), as a trend',
    value: Math.max(...wiggles),
    bound: 'at most',
    limit: 1e-3,
  });
});

test.each([1e-2, 1e-3])('flow along a porous layer at Da %d has the exact slip', async (da) => {
  const { table } = await flowByCommand('beavers-joseph', { 'zones.bed.porous.permeability': da });
  const u = table('lines').map((row) => row['velocity.x']);
  const mean = u.slice(80).reduce((sum, value) => sum + value) / 80;
  const s = Math.sqrt(0.7 / da);
  const slip = (0.5 + da * s * Math.tanh(s / 2)) / (1 + s / Math.tanh(s));
  const [exactMean, top] = [1 / 12 + slip / 2, slip + (0.5 - slip) ** 2 / 2];
  const row = { case: `Beavers-Joseph, Da ${da}`, ...exact, relative: true };
  record({
    ...row,
    quantity: 'Velocity at the interface, over the mean',
    reference: slip / exactMean,
    value: (u[79] + u[80]) / 2 / mean,
    limit: 0.02,
  });
  record({
    ...row,
    quantity: 'Greatest velocity, over the mean',
    reference: top / exactMean,
    value: Math.max(...u) / mean,
    limit: 0.005,
  });
});

// The Arnold-Beltrami-Childress flow: a pressure balances its convection, and the force its viscosity.
test.each(Object.keys(CELL_SHAPES))('a smooth flow is second order on %s', async (shape) => {
  const velocity = ['sin(2*z) + cos(2*y)', 'sin(2*x) + cos(2*z)', 'sin(2*y) + cos(2*x)'];
  const errors = [];
  for (const n of [7, 14]) {
    const settings = {
      mesh: { file: saved(CELL_SHAPES[shape](n)) },
      material: { density: 1, viscosity: 0.25 },
      bodyForce: velocity,
      boundaries: { '*': { velocity } },
      exact: { velocity },
    };
    errors.push((await flow(settings, { threads: n === 7 ? 3 : 1 })).summary);
  }
  const value = orderOf(
    ...errors.map((summary) => summary.errors.velocity.l2),
    Math.cbrt(errors[1].cells / errors[0].cells),
  );
  record({
    case: `Beltrami flow, ${shape}`,
    quantity: 'Order of the velocity',
    ...exact,
    value,
    bound: 'at least',
    limit: 1.8,
  });
});
