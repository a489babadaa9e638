import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { describeMachine } from '#src/study/machine';
import { spreadOf } from '#src/study/medians';
import { runTrial } from '#src/study/trial';
import { InputError, SolutionError } from '#src/support/errors';

const sphere = 'cases/conduction/sphere-steady.yaml';
const small = 'mesh.sphere.cells=4';

let scratch: string;
beforeEach(() => {
  scratch = mkdtempSync(join(tmpdir(), 'haloflow-test-'));
  vi.stubEnv('TMPDIR', scratch);
});
afterEach(() => {
  vi.unstubAllEnvs();
  const left = readdirSync(scratch);
  rmSync(scratch, { recursive: true });
  expect(left).toEqual([]);
});

test('a trial gives the summary, from a named installation too', async () => {
  const summary = await runTrial(sphere, { threads: 2, set: [small], installation: '.' });
  expect(summary).toMatchObject({ threads: 2, cells: 7 * 4 ** 3 });
  await expect(runTrial(sphere, { installation: 'cases' })).rejects.toThrow(/no built Haloflow/);
});

test('errors keep their class and message', async () => {
  await expect(runTrial('absent.yaml')).rejects.toThrow(InputError);
  const set = [small, 'solver.maxIterations=1'];
  await expect(runTrial(sphere, { set })).rejects.toThrow(SolutionError);
});

test('an aborted trial rejects with the reason', async () => {
  const trial = runTrial(sphere, { signal: AbortSignal.timeout(100) });
  await expect(trial).rejects.toMatchObject({ name: 'TimeoutError' });
});

test('a spread has the median and both ends', () => {
  expect(spreadOf([10, 1, 4, 2])).toEqual({ median: 3, min: 1, max: 10 });
});

test('the machine is described without its name', () => {
  const machine = describeMachine();
  expect(machine.usableCores).toBeLessThanOrEqual(machine.cores);
  expect(Object.values(machine)).not.toContain(hostname());
});
