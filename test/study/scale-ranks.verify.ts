import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { HALOFLOW, launch, OPEN_MPI, testWithOpenMpi } from '../support/mpi.js';
import { example } from '../support/running.js';
import { temporaryFolder } from '../support/system.js';

testWithOpenMpi('scale varies the ranks of a bed', async () => {
  const cwd = temporaryFolder();
  const options = [
    '--ranks',
    '1,2',
    '--launcher',
    OPEN_MPI.join(' '),
    '--repeats',
    1,
    '--set',
    'time.end=0.02',
  ];
  const { status, stdout, stderr } = await launch(
    [...HALOFLOW, 'scale', example('settling'), ...options],
    { cwd },
  ).finished;
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/Ranks +Threads +Cells/);
  const { points } = JSON.parse(
    readFileSync(join(cwd, 'results/settling-strong/scaling.json'), 'utf8'),
  );
  expect(points).toMatchObject([{ processes: 1 }, { processes: 2, threads: 2 }]);
});
