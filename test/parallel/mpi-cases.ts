// Small cases of each physics, and their answers on threads.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { readVtu } from '#bench/support/read-vtu';
import { run } from '#src/index';
import { example, maxDifference } from '../support/running.js';
import { temporaryFolder } from '../support/system.js';

export const CASES = {
  sphere: {
    field: 'temperature',
    set: ['mesh.sphere.cells=4', 'time={end: 0.02, step: 0.005}', 'solver.tolerance=1e-10'],
  },
  triso: { field: 'temperature', set: ['mesh.sphere.cells=3', 'solver.tolerance=1e-12'] },
  cavity: {
    field: 'velocity',
    set: ['mesh.box.cells=[10, 10]', 'material.viscosity=0.1', 'solver.tolerance=1e-10'],
  },
  sod: {
    field: 'density',
    set: ['mesh.box.cells=[24]', 'time={end: 0.02, step: 0.01}', 'solver.tolerance=1e-11'],
  },
  settling: {
    field: 'fraction.solids',
    set: [
      'mesh.box.cells=[3, 12]',
      'time={end: 0.008, step: 0.004}',
      'solver={algorithm: coupled, tolerance: 1e-9}',
    ],
  },
};

export const summaryIn = (out) => JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8'));
const fieldIn = (out, name) =>
  readVtu(join(out, summaryIn(out).result)).cellData[CASES[name].field];
export const commandFor = (name, out, ...more) => [
  ...['run', example(name), '--out', out, '--no-report'],
  ...[...CASES[name].set, ...more].flatMap((change) => ['--set', change]),
];

const threaded = new Map();

export async function expectThreadedAnswer(out, name, ...more) {
  const key = [name, ...more].join();
  if (!threaded.has(key)) {
    const own = temporaryFolder();
    await run(example(name), { out: own, threads: 2, set: [...CASES[name].set, ...more] });
    threaded.set(key, { field: fieldIn(own, name), zones: summaryIn(own).zones });
  }
  expect(maxDifference(fieldIn(out, name), threaded.get(key).field), name).toBeLessThan(1e-8);
  for (const [zone, { temperature }] of Object.entries(threaded.get(key).zones ?? {}))
    expect(summaryIn(out).zones[zone].temperature.max).toBeCloseTo(temperature.max, 6);
}
