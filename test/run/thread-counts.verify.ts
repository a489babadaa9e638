// Kernels take doubles in pairs. What an odd count leaves over can take many steps to show.
import { expect, test } from 'vitest';
import { flow } from '../support/flows.js';

const STEPS = 150;
const MIXTURES = ['piso', 'pimple', 'coupled', 'newton'];
const HEATED = { 'initial.temperature': 0.5 };

/** An example, its cells, its step, its algorithms and any other changes. */
const CASES = [
  ['stratification', [15, 7], 2e-3, MIXTURES],
  ['channel-hc2', [21, 5], 0.01, MIXTURES, { gravity: [0, -9.8] }],
  ['settling', [5, 21], 5e-4, MIXTURES],
  ['bubbling-bed', [7, 15], 5e-4, MIXTURES],
  ['cavity-start', [15, 7], 0.01, ['piso', 'simplec', 'coupled']],
  ['heated-cavity', [15, 7], 2e-5, ['piso', 'simplec', 'coupled'], HEATED],
  ['rotating-hill', [15, 7], 2e-3, ['default']],
  ['square', [15, 7], 1e-3, ['default']],
];

const sumOfSizes = (values) => values.reduce((sum, value) => sum + Math.abs(value), 0);

test.each(
  CASES.flatMap(([name, cells, step, algorithms, changes]) =>
    algorithms.map((algorithm) => ({ name, cells, step, algorithm, changes })),
  ),
)(
  '$name by $algorithm has one answer on 1, 2 and 3 threads',
  async ({ name, cells, step, algorithm, changes }) => {
    const set = {
      ...changes,
      ...(algorithm === 'default' ? {} : { 'solver.algorithm': algorithm }),
      'mesh.box.cells': cells,
      time: { end: STEPS * step, step },
      'solver.tolerance': 1e-5,
      averages: null,
      output: null,
    };
    const one = (await flow(name, { set })).cells();
    for (const threads of [2, 3]) {
      const many = (await flow(name, { set, threads })).cells();
      for (const [field, values] of Object.entries(one)) {
        const gap = sumOfSizes(values.map((value, i) => value - many[field][i]));
        expect(gap, `${field} on ${threads}`).toBeLessThanOrEqual(1e-2 * sumOfSizes(values));
      }
    }
  },
);
