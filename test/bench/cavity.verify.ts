import { expect } from 'vitest';
import { cavities, cavityContest } from '#bench/flow/cavity-contests';
import { compareFlow } from '#bench/flow/flow-comparison';
import { testNeeding } from '../support/system.js';

testNeeding('OpenFOAM', ['which', 'simpleFoam'])('both solvers are set the same cavity', () => {
  const cube = { ...cavities.cube, cavity: { dimensions: 3, cells: 12, reynolds: 20 } };
  const { foam, ours, disagreement } = compareFlow(cavityContest(cube), 1, 1);
  expect(Math.max(foam.error, ours.error)).toBeLessThan(1e-3);
  // The RMS speed is about 0.2.
  expect(disagreement).toBeLessThan(0.02);
});
