import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run } from '#src/index';
import {
  example,
  interrupted,
  maxDifference,
  readState,
  solve,
  UNIT_MATERIAL,
} from '../support/running.js';
import { longTest } from '../support/system.js';

const base = {
  physics: 'conduction',
  mesh: { sphere: { radius: 1, cells: 5 } },
  material: UNIT_MATERIAL,
  initial: { temperature: 1 },
  boundaries: { surface: { temperature: '10 + x' } },
  output: { every: 0.02, heatFlow: true },
  probes: { centre: [0, 0, 0] },
  lines: { axis: { from: [-1, 0, 0], to: [1, 0, 0], points: 5 } },
};

const resultFiles = (out) =>
  readdirSync(out)
    .filter((name) => /\.(vtu|csv|pvd)$/.test(name))
    .map((name) => [name, readFileSync(join(out, name)).toString('base64')]);

// Slow enough steps that the stop arrives well before the end.
const slow = { checkpoint: { interval: 0 } };

test.each([
  ['BDF2', { time: { end: 0.1, step: 0.002 } }],
  ['multigrid', { time: { end: 0.08, adaptive: true }, solver: { preconditioner: 'multigrid' } }],
  ['Heun', { time: { end: 0.06, step: 0.001, scheme: 'heun' } }],
  [
    'adaptive, nonlinear Crank-Nicolson',
    {
      time: { end: 0.08, adaptive: true, tolerance: 1e-4, scheme: 'crankNicolson' },
      material: { density: 1, specificHeat: '1 + T/20', conductivity: '1 + T/10' },
    },
  ],
])('%s resumes to the same bits in every file', async (_, changes) => {
  const settings = { ...base, ...changes };
  const whole = await solve(settings, { threads: 2 });
  const out = await interrupted({ ...settings, ...slow }, { threads: 2 });
  const summary = await run(settings, { out, threads: 2, resume: true });
  expect(resultFiles(out)).toEqual(resultFiles(whole.out));
  const comparable = { seconds: undefined, peakMemoryBytes: undefined, ranks: undefined };
  expect({ ...summary, ...comparable }).toEqual({ ...whole.summary, ...comparable });
});

longTest('transport in a flow that changes resumes to the same bits', async () => {
  const settings = {
    physics: 'transport',
    mesh: { box: { size: [1, 1], cells: [16, 16] } },
    velocity: ['cos(3*t)', 'x'],
    initial: { scalar: 'x < 0.5' },
    boundaries: { '*': { backflow: 't' } },
    time: { end: 0.4, step: 0.01 },
    output: { every: 0.1 },
  };
  const whole = await solve(settings, { threads: 2 });
  const out = await interrupted({ ...settings, ...slow }, { threads: 2 });
  await run(settings, { out, threads: 2, resume: true });
  expect(resultFiles(out)).toEqual(resultFiles(whole.out));
});

test('a run goes on with other thread counts, and past its first end', async () => {
  const until = (end) => ({ ...base, time: { end, step: 0.002 }, solver: { tolerance: 1e-10 } });
  const whole = await solve(until(0.12), { threads: 1 });
  const out = await interrupted({ ...until(0.1), ...slow }, { threads: 4 });
  await run(until(0.1), { out, threads: 2, resume: true });
  const summary = await run(until(0.12), { out, threads: 3, resume: true });
  expect(summary.steps).toBe(60);
  expect(
    maxDifference(readState(join(out, summary.result)).temperature, whole.state().temperature),
  ).toBeLessThan(1e-8);
  expect(summary.energy.stored).toBeCloseTo(whole.summary.energy.boundaries, 7);
  await expect(run(until(0.05), { out, resume: true })).rejects.toThrow(/already at t = 0\.12/);
});

test('a damaged checkpoint, or one from another mesh, is named and nothing is lost', async () => {
  const { out } = await solve(example('square'));
  const path = join(out, 'checkpoint.bin');
  const good = readFileSync(path);
  const before = resultFiles(out);
  const resume = (...set) => run(example('square'), { out, resume: true, set });
  await expect(resume('mesh.box.cells=[10, 10]')).rejects.toThrow(
    /another mesh, with 400 cells, not 100/,
  );
  await expect(resume('mesh.box.grading=[1.01, 1]')).rejects.toThrow(
    /another mesh, with as many cells/,
  );

  const flipped = (at) => good.map((byte, k) => (k === at ? byte ^ 1 : byte));
  const damage = [
    good.subarray(0, 0),
    good.subarray(0, 2000),
    flipped(3),
    flipped(30),
    flipped(999),
    flipped(good.length - 9),
  ];
  for (const bytes of damage) {
    writeFileSync(path, bytes);
    await expect(resume()).rejects.toMatchObject({
      exitStatus: 2,
      message: expect.stringMatching(/checkpoint .* is damaged/),
    });
  }
  expect(resultFiles(out)).toEqual(before);
});
