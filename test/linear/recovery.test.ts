// A time step that ends in NaN is tried again with the same solvers, which must be none the worse.
import { expect, test } from 'vitest';
import { objectionTo } from '#src/linear/choice';
import { METHOD_NAMES, PRECONDITIONER_NAMES } from '#src/linear/names';
import { generateMesh } from '#src/mesh/generators/generate';
import { runTeam } from '#src/parallel/team';

const SHAPES = [
  { blockSize: 1, isSymmetric: true },
  { blockSize: 1, isSymmetric: false },
  { blockSize: 3, isSymmetric: false },
];
const CHOICES = [
  ...METHOD_NAMES.map((method) => ({
    method,
    preconditioner: method === 'richardson' ? 'jacobi' : 'none',
  })),
  ...['cg', 'bicgstab', 'flexibleGmres'].flatMap((method) =>
    PRECONDITIONER_NAMES.slice(1).map((preconditioner) => ({ method, preconditioner })),
  ),
];
const trials = SHAPES.flatMap((shape) =>
  CHOICES.filter((choice) => !objectionTo(choice, { ...shape, isDefinite: true })).flatMap(
    (choice) => [true, false].map((isSingle) => ({ shape, choice, isSingle })),
  ),
);

async function solveInTurn(size, cells, trials, faults) {
  const whole = generateMesh({ sphere: { radius: 1, cells } });
  const program = new URL('recovery-program.js', import.meta.url);
  const [results] = await runTeam(program, { whole, trials, faults }, { size });
  return results;
}

test.each([1, 2, 3])('on %i threads, a solver recovers from NaN', async (size) => {
  const faults = ['diagonal', null, 'upper', null, 'b', null];
  const results = await solveInTurn(size, 5, trials, faults);
  results.forEach((outcomes, k) => {
    const label = JSON.stringify(trials[k]);
    outcomes.forEach(({ reason, residual }, turn) => {
      expect.soft(reason === 'converged', `${label}: ${reason}`).toBe(!faults[turn]);
      if (!faults[turn]) expect.soft(residual, label).toBeLessThan(1.1e-4);
    });
  });
});

test.each([1, 2, 3])('on %i threads, multigrid keeps nothing of a first NaN', async (size) => {
  const cycles = trials.filter(({ choice }) => choice.preconditioner === 'multigrid');
  const lastOutcomes = async (...faults) =>
    (await solveInTurn(size, 7, cycles, faults)).map((outcomes) => outcomes.at(-1));
  const unspoilt = await lastOutcomes(null);
  expect(await lastOutcomes('diagonal', null)).toEqual(unspoilt);
  expect(await lastOutcomes('upper', null)).toEqual(unspoilt);
});
