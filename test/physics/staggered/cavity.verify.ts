import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { differenceFromGhia, ghiaProbes } from '../../support/ghia.js';
import { example, haloflow, readTable } from '../../support/running.js';
import { temporaryFolder } from '../../support/system.js';
import { record } from '../../support/verification.js';

// Neither of Bocchietti's own runs reached the tolerance.
test.each(['scgs', 'simple'])("%s converges on Bocchietti's cavity", async (algorithm) => {
  const out = temporaryFolder();
  const changes = [`solver.algorithm=${algorithm}`, `probes=${JSON.stringify(ghiaProbes(1000))}`];
  const options = ['--threads', '2', '--out', out, ...changes.flatMap((set) => ['--set', set])];
  const { status, stderr } = await haloflow(['run', example('cavity-staggered'), ...options]);
  expect(status, stderr).toBe(0);

  const name = `Staggered cavity of Bocchietti (2024), Re 1000, 80², ${algorithm.toUpperCase()}`;
  record({
    case: name,
    quantity: 'Last residual',
    source: 'Convergence',
    value: readTable(join(out, 'residuals.csv')).rows.at(-1)[3],
    bound: 'at most',
    limit: 1e-5,
  });
  record({
    case: name,
    quantity: 'Largest difference in centreline velocity',
    source: 'Ghia et al. (1982)',
    value: differenceFromGhia(1000, JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8'))),
    bound: 'at most',
    limit: 0.025,
  });
});
