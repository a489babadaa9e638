import { expect, test } from 'vitest';
import { loadCase } from '#src/case/load';
import {
  errorsByCorrectors,
  fewestCorrectors,
  foamSolvers,
  runFoamSteady,
} from '#bench/openfoam/steady-sphere';
import { steadyProblem } from '#bench/sphere/sphere-problem';
import { steadyTargets } from '#bench/sphere/steady-comparison';
import { temporaryFolder, testNeeding } from '../support/system.js';

test('the peers are set the problem of sphere-steady.yaml', () => {
  expect(loadCase('cases/conduction/sphere-steady.yaml').settings).toMatchObject({
    mesh: { sphere: { radius: 1 } },
    material: { conductivity: 1 },
    heatSource: steadyProblem.source,
    boundaries: { surface: { temperature: steadyProblem.surface } },
  });
});

test('correctors are enough once the error stays within 1% of a settled value', () => {
  expect(fewestCorrectors([3, 1, 0.9, 0.995, 1, 1, 1])).toBe(3);
  expect(() => fewestCorrectors([3, 2, 1.5, 1.2])).toThrow('has not settled');
});

test("each target is set against the better of OpenFOAM's figures", () => {
  const foam = [
    { solver: 7, loop: 6, whole: 20, error: 2 },
    { solver: 9, loop: 8, whole: 10, error: 4 },
  ];
  const targets = steadyTargets({ foam, ours: { solve: 2, whole: 4, error: 4 } });
  expect(targets.map(({ measured }) => measured)).toEqual([3, 2.5, 2]);
});

testNeeding('OpenFOAM', ['which', 'laplacianFoam'])(
  'correctors in one step give the error that the search found for them',
  () => {
    const [solver] = foamSolvers;
    const errors = errorsByCorrectors(5, 1, solver, temporaryFolder());
    const correctors = fewestCorrectors(errors);
    const { error } = runFoamSteady(5, 1, solver, correctors, temporaryFolder());
    expect(error).toBeCloseTo(errors[correctors], 10);
    expect(error).toBeLessThan(0.05);
  },
);
