import { expect, test } from 'vitest';
import { loadCase } from '#src/case/load';
import { check } from '#src/index';
import { flow } from '../../support/flows.js';
import { example } from '../../support/running.js';

test.each([
  ['phases.gas={density: 1}', /phases\.gas\.viscosity: The phase "gas" needs this key/],
  ['phases.solids={diameter: 1, granular: true}', /phases\.solids\.density/],
  [
    'phases.solids={density: 1, granular: true}',
    /gidaspow of "solids in gas" needs the diameter of "solids"/,
  ],
  ['pairs={}', /No pair has "solids"/],
  ['pairs={solids in gas: {}}', /solids in gas.*drag/],
  ['pairs={solids in gas: {drag: constant}}', /constant of "solids in gas" needs this key/],
  ['pairs={solid in gas: {drag: none}}', /no phase "solid"\. Did you mean "solids"/],
  ['granular={packingLimit: 0.6}', /kinetic theory of "solids" needs this key/],
  ['granular.friction.onset=0.7', /not below the packing limit/],
  ['granular.ceiling=0.62', /granular.ceiling: This is not below the packing limit/],
  ['schemes.fractionConvection=quick', /not bounded/],
])('%s is refused by name', (change, message) => {
  expect(() => loadCase(example('settling'), [change])).toThrow(message);
});

test.each([
  ['initial.fractions.gas=0.6', /add up to 0\.9 .*gas 0\.6, solids 0\.3/],
  ['initial.fractions.solids=0.7 * (y < 0.1)', /packing limit of 0\.62 .*solids 0\.7/],
  ['boundaries.ymax={velocity: [0, -1]}', /What enters cannot leave.*ymax 0\.05/],
])('%s is refused before the run', (change, message) =>
  expect(check(example('settling'), { set: [change] })).rejects.toMatchObject({
    exitStatus: 2,
    message: expect.stringMatching(message),
  }),
);

test('a step that fails however short ends the run, with its last good state', () => {
  const set = {
    'mesh.box.cells': [1, 10],
    solver: { algorithm: 'pimple', tolerance: 1e-30, maxIterations: 1 },
  };
  return expect(flow('settling', { set, threads: 2 })).rejects.toMatchObject({
    exitStatus: 3,
    message: expect.stringMatching(/did not converge at step 1 .*cell.*last good state/),
  });
});

test('grains that are fed into a full bed end the run, and do not shrink its steps for ever', () => {
  const feed = { phases: { solids: { superficialVelocity: 1, fraction: 0.6 } } };
  const set = {
    'mesh.box.cells': [1, 4],
    'initial.fractions.solids': 0.6,
    boundaries: { ymin: feed, ymax: { pressure: 0, phases: { solids: 'wall' } }, '*': 'slip' },
  };
  return expect(flow('settling', { set })).rejects.toMatchObject({
    exitStatus: 3,
    message: expect.stringMatching(/even with the step cut to/),
  });
});
