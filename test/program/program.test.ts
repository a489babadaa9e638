import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readVtu } from '#bench/support/read-vtu';
import { runProgram } from '#src/index';
import { CELL_SHAPES, saved } from '../support/manufactured.js';
import { expectExamplesToMeetLimits } from '../support/programs.js';
import { ROOT } from '../support/running.js';
import { longTest, temporaryFolder } from '../support/system.js';

const LINE = { box: { size: [1], cells: [41] } };
const runNamed = (input, threads, mesh = LINE) =>
  runProgram(new URL('programs.js', import.meta.url), { mesh, threads, input });

longTest('the examples meet their limits', () => {
  const cwd = temporaryFolder();
  expectExamplesToMeetLimits((name) =>
    execFileSync(process.execPath, [join(ROOT, 'examples', name), '1'], { cwd, encoding: 'utf8' }),
  );
  const { cellData, centres } = readVtu(join(cwd, 'packet.vtu'));
  const inBarrier = [...cellData.potential.keys()].filter((cell) => cellData.potential[cell] > 0);
  expect(inBarrier.map((cell) => Math.round(centres[3 * cell]))).toEqual(
    Array.from({ length: 11 }, (_, k) => 250 + k),
  );
});

test('an implicit solve is second order on skewed cells, on 1 and 3 threads', async () => {
  const solve = (n, rate, threads) =>
    runNamed({ name: 'helmholtz', rate }, threads, {
      file: saved(CELL_SHAPES['skewed hexahedra'](n)),
    });
  const [coarse, fine] = [await solve(6, 0, 1), await solve(12, 1, 3)];
  expect(Math.log2(coarse.error / fine.error)).toBeGreaterThan(1.8);
  expect(Math.max(coarse.residual, fine.residual)).toBeLessThan(1e-6);
  expect(fine.meanSlope).toBeCloseTo(1, 1);
});

test('a nonlinear equation is solved', async () => {
  expect(await runNamed({ name: 'bratu' }, 2)).toBeCloseTo(0.140539, 3);
});

test('residuals may hold a solve of their own', async () => {
  const v = await runNamed({ name: 'nested' }, 2);
  expect(v ** 3 + v).toBeCloseTo(6, 5);
});

test.each([
  ['outOfStep', 2, /One thread came to "max" and another to "return"/],
  ['unknownPatch', 2, /boundaries.xmn: .*Did you mean "xmin"/],
  ['noRoot', 3, /did not converge/],
])('%s ends with a message', (name, exitStatus, message) =>
  expect(runNamed({ name }, 2)).rejects.toMatchObject({
    exitStatus,
    message: expect.stringMatching(message),
  }),
);
