// Turbulent flows of one fluid, with default numerics.
import { test } from 'vitest';
import { channelAt, flow, flowByCommand, zerosOf } from '../../support/flows.js';
import { rowsOf } from '../../support/verification.js';

const [SST, K_EPSILON, SA] = ['kOmegaSST', 'kEpsilon', 'spalartAllmaras'];
const solve = (name, model, set = {}) => flowByCommand(name, { 'turbulence.model': model, ...set });
const COMPUTED = 'The model in one dimension, solved for this project';
const NASA = "NASA's Turbulence Modeling Resource";

test.each([K_EPSILON, SST])('turbulence decays with %s', async (model) => {
  const { fields } = (await solve('turbulent-decay', model)).summary;
  const rows = rowsOf(`Decay of turbulence, ${model}`, 'Exact');
  rows.withinShare(1e-3, 'k at 10 s', fields.turbulentEnergy.mean, 10.2 ** (-1 / 0.92));
});

test.each([
  [SA, 392.24, 17.63, 19.98, 17.54],
  [SST, 392.24, 17.25, 19.45, 17.54],
  [SA, 587.19, 18.58, 20.88, 18.65],
  [SST, 587.19, 18.28, 20.4, 18.65],
])('the channel with %s at Re_τ %f', async (model, reynolds, bulk, centre, simulated) => {
  const { summary } = await solve('turbulent-channel', model, {
    'material.viscosity': 1 / reynolds,
  });
  const { mean } = summary.fields.velocity;
  const rows = rowsOf(`Turbulent channel, Re_τ ${Math.round(reynolds)}, ${model}`, COMPUTED);
  rows.withinShare(0.005, 'Mean u⁺', mean, bulk);
  rows.withinShare(0.005, 'u⁺ at the centre', summary.probes.centre.velocity[0], centre);
  rows.from('Moser, Kim and Mansour (1999)').withinShare(0.03, 'Mean u⁺', mean, simulated);
});

test.each([
  [SST, 0.07],
  [SA, 0.07],
  [K_EPSILON, 0.1],
])('the friction of %s holds at any y⁺', async (model, limit) => {
  const speedAt = async (yPlus, set = {}) => {
    const changes = { 'turbulence.model': model, ...channelAt(5000, yPlus), ...set };
    return (await flow('turbulent-channel', { set: changes })).summary.fields.velocity.mean;
  };
  const resolved = await speedAt(0.01, { 'mesh.box.cells': [2, 200] });
  const errors = [];
  for (const yPlus of [0.3, 1, 2, 3, 5, 8, 11, 20, 30, 100, 200])
    errors.push(Math.abs((resolved / (await speedAt(yPlus))) ** 2 - 1));
  const rows = rowsOf(`Turbulent channel, Re_τ 5000, ${model}`, 'The same, resolved');
  rows.atMost(limit, 'Largest error of C_f, for y⁺ from 0.3 to 200', Math.max(...errors));
});

test.each([SST, SA, K_EPSILON])("the channel with %s has Dean's friction", async (model) => {
  const set = {
    ...channelAt(2300, 1),
    'material.viscosity': 2e-5,
    bodyForce: null,
    meanVelocity: [1, 0],
  };
  const { drivingForce } = (await solve('turbulent-channel', model, set)).summary;
  const rows = rowsOf(`Turbulent channel, Re 100000, ${model}`, 'Dean (1978)');
  rows.withinShare(0.1, 'C_f', 2 * drivingForce[0], 0.004105);
});

/** The friction factor and the Nusselt number, from 70 to 90 diameters. */
async function pipe(model, prandtl, mesh = {}) {
  const conductivity = (1.8e-5 * 1005) / prandtl;
  const set = { ...mesh, 'material.conductivity': conductivity };
  const { upstream, downstream, wall } = (await solve('turbulent-pipe', model, set)).summary.probes;
  const bulk = 300 + (500 * 4 * 90) / (1.2 * 15 * 1005);
  return {
    friction: (upstream.pressure - downstream.pressure) / (20 * 0.5 * 1.2 * 15 ** 2),
    nusselt: (500 * 0.1) / (conductivity * (wall.temperature - bulk)),
  };
}

test.each([SST, SA, K_EPSILON])('the pipe with wall functions and %s', async (model) => {
  const [air, water] = [await pipe(model, 0.71), await pipe(model, 7)];
  const rows = rowsOf(`Turbulent pipe, y⁺ 60, ${model}`, 'Gnielinski (1976)');
  rows.from('Colebrook (1939)').withinShare(0.07, 'Friction factor', air.friction, 0.01799);
  rows.withinShare(0.15, 'Nu at Pr 0.71', air.nusselt, 180.2);
  rows.withinShare(0.15, 'Nu at Pr 7', water.nusselt, 599);
});

test.each([
  [SA, 0.01842, 198.8, 572.1],
  [SST, 0.0184, 196.5, 651.1],
])('the resolved pipe with %s', async (model, friction, inAir, inWater) => {
  const mesh = { 'mesh.box.cells': [100, 140], 'mesh.box.grading': [1, 1e-4] };
  const [air, water] = [await pipe(model, 0.71, mesh), await pipe(model, 7, mesh)];
  const rows = rowsOf(`Turbulent pipe, resolved, ${model}`, COMPUTED);
  rows.withinShare(0.01, 'Friction factor', air.friction, friction);
  rows.withinShare(0.01, 'Nu at Pr 0.71', air.nusselt, inAir);
  rows.withinShare(0.01, 'Nu at Pr 7', water.nusselt, inWater);
});

test.each([
  [SA, 0.01, 0.002729, { 'boundaries.inlet.turbulence': { viscosityRatio: 0.210438 } }],
  [SST, 0.02, 0.002717, {}],
])('the flat plate with %s', async (model, limit, friction, set) => {
  const { sublayer } = (await solve('flat-plate', model, set)).summary.probes;
  const rows = rowsOf(`Turbulent flat plate, ${model}`, NASA);
  rows.withinShare(limit, 'C_f at x = 0.97', (2 * 2e-7 * sublayer.velocity[0]) / 1e-6, friction);
});

test.each([
  [SA, 6.07, { 'boundaries.inlet.turbulence': { viscosityRatio: 0.210438 } }],
  [SST, 6.54, {}],
])('the step with %s', async (model, length, set) => {
  const { table } = await solve('backward-step', model, set);
  const rows = rowsOf(`Step of Driver and Seegmiller (1985), ${model}`, `CFL3D, in ${NASA}`);
  rows.withinShare(0.04, 'Reattachment', zerosOf(table('lines'), 'velocity.x').at(-1), length);
});

test('the tall cavity', async () => {
  const { falling, rising, cold, middle, warm } = (await solve('tall-cavity', SST)).summary.probes;
  const rows = rowsOf('Tall cavity, kOmegaSST', 'Betts and Bokhari (2000)');
  rows.withinShare(0.2, 'v by the cold wall, m/s', falling.velocity[1], -0.135);
  rows.withinShare(0.2, 'v by the warm wall, m/s', rising.velocity[1], 0.14);
  rows.within(1.5, 'T by the cold wall, K', cold.temperature, 294.45);
  rows.within(1.5, 'T in the middle, K', middle.temperature, 298.45);
  rows.within(1.5, 'T by the warm wall, K', warm.temperature, 301.75);
});

test.each([
  [K_EPSILON, 7.087, 4.96, 5.433],
  [SST, 7.914, 5.309, 5.007],
])('pitzDaily with %s', async (model, length, rise, peak) => {
  const { summary, table } = await solve('pitz-daily', model);
  const rows = rowsOf(`Step of Pitz and Daily (1983), ${model}`, 'simpleFoam');
  rows.withinShare(
    0.05,
    'Reattachment, in step heights',
    zerosOf(table('lines'), 'velocity.x').at(-1) / 0.0254,
    length,
  );
  rows.withinShare(0.1, 'Rise of pressure, Pa', -summary.patches.inlet.pressure, rise);
  rows.withinShare(0.05, 'Largest k, m²/s²', summary.fields.turbulentEnergy.max, peak);
});
