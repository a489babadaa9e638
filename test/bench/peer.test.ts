import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { loadCase } from '#src/case/load';
import { medians } from '#src/study/medians';
import { timeLoopSeconds } from '#bench/openfoam/case';
import { missingPrograms } from '#bench/openfoam/installation';
import { runFoamSphere } from '#bench/openfoam/sphere';
import { targetsOf } from '#bench/sphere/sphere-comparison';
import { sphereError, sphereProblem } from '#bench/sphere/sphere-problem';

test('OpenFOAM is set the problem of sphere-large.yaml', () => {
  const { initial, surface, end, step } = sphereProblem;
  expect(loadCase('cases/conduction/sphere-large.yaml').settings).toMatchObject({
    mesh: { sphere: { radius: 1 } },
    material: { density: 1, specificHeat: 1, conductivity: 1 },
    initial: { temperature: initial },
    boundaries: { surface: { temperature: surface } },
    time: { end, step, scheme: 'bdf2' },
  });
});

test('the error is weighted by volume and divided by the step of 9 degrees', () => {
  // Exact values at radii 0 and 0.5; a quarter of the volume is 0.9 too warm.
  const temperature = [2.577547 + 0.9, 4.800209];
  const error = sphereError({ temperature, volumes: [1, 3], centres: [0, 0, 0, 0, 0.3, 0.4] });
  expect(error).toBeCloseTo(0.05, 6);
});

test("OpenFOAM's time loop leaves out starting up and writing", () => {
  const log = [10, 12, 14, 16, 50].map((time) => `ExecutionTime = ${time} s  ClockTime = 0 s`);
  expect(timeLoopSeconds(log.join('\n'))).toBe(10);
});

test('each figure has its own median', () => {
  const runs = [10, 9, 2, 100].map((seconds, round) => ({ seconds, round }));
  expect(medians(runs)).toEqual({ seconds: 9.5, round: 1.5 });
});

test('targets are met on one side of their limits and missed on the other', () => {
  const foam = { solver: 25, timeLoop: 32, whole: 48, error: 1 };
  const verdicts = (ours) =>
    targetsOf({
      foam,
      ours,
      adaptive: { ...ours, whole: ours.whole },
      oneThread: { stepping: 6.9 },
      polyMesh: { stepping: ours.stepping > 4 ? 4.8 : 4.5 },
    }).map((target) => target.met);
  expect(verdicts({ stepping: 4, whole: 6, error: 1.05, bytesPerCell: 420 })).not.toContain(false);
  expect(verdicts({ stepping: 4.1, whole: 6.1, error: 1.06, bytesPerCell: 421 })).not.toContain(
    true,
  );
});

test('without OpenFOAM the benchmark says what to install', () => {
  const run = spawnSync(process.execPath, ['dist/bench/sphere/peer.js'], { env: { PATH: '' } });
  expect(run.status).toBe(2);
  expect(String(run.stderr)).toContain('install openfoam openmpi-bin');
});

const canRunFoam = missingPrograms('laplacianFoam').length === 0 && availableParallelism() >= 2;

test.runIf(canRunFoam)("OpenFOAM's sphere converges at second order, serial or parallel", () => {
  const folder = mkdtempSync(join(tmpdir(), 'haloflow-foam-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));

  const coarse = runFoamSphere(6, 1, join(folder, 'coarse'));
  const fine = runFoamSphere(12, 2, join(folder, 'fine'));
  expect(Math.log2(coarse.error / fine.error)).toBeCloseTo(2, 0);
});
