import { expect } from 'vitest';
import { FoamCase } from '#bench/openfoam/case';
import { runFoamSphere } from '#bench/openfoam/sphere';
import { errorsOf, example, maxDifference, solve } from '../support/running.js';
import { heatedSphere } from '../support/series.js';
import { temporaryFolder, testNeeding } from '../support/system.js';

const testWithFoam = testNeeding('openfoam', ['which', 'laplacianFoam']);

testWithFoam(
  "on blockMesh's sphere, laplacianFoam and Haloflow agree within their errors",
  async () => {
    const folder = temporaryFolder();
    runFoamSphere(10, 1, folder);
    const set = [`mesh={file: ${JSON.stringify(folder)}}`, 'time.end=0.08', 'output=null'];
    const ours = (await solve(example('sphere'), { set, threads: 2 })).state();
    const theirs = { ...ours, temperature: new FoamCase(folder).readField('T') };

    const [ourErrors, theirErrors] = [ours, theirs].map((state) =>
      errorsOf(state, heatedSphere(0.08)),
    );
    expect(ourErrors.rms).toBeLessThan(1.05 * theirErrors.rms);
    expect(maxDifference(ours.temperature, theirs.temperature)).toBeLessThan(
      Math.min(ourErrors.max, theirErrors.max),
    );
  },
);
