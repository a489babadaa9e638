import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect } from 'vitest';
import { HALOFLOW, launch, OPEN_MPI, testWithOpenMpi } from '../support/mpi.js';
import { temporaryFolder } from '../support/system.js';
import { commandFor, expectThreadedAnswer } from './mpi-cases.js';

testWithOpenMpi('a killed rank ends the job, and another layout completes it', async () => {
  const out = temporaryFolder();
  const longer = ['time={end: 0.06, step: 0.0002}', 'output={}'];
  const command = [...commandFor('sphere', out, ...longer, 'checkpoint.interval=0'), '--mpi'];
  const { child, finished } = launch([...OPEN_MPI, 2, ...HALOFLOW, ...command]);
  while (!existsSync(join(out, 'checkpoint.bin')) && child.exitCode === null) await setTimeout(10);
  const ranks = execFileSync('pgrep', ['-P', String(child.pid)], { encoding: 'utf8' })
    .trim()
    .split('\n');
  process.kill(Number(ranks[1]), 'SIGKILL');
  expect((await finished).status).toBe(137);
  expect(existsSync(join(out, 'summary.json'))).toBe(false);

  const resumed = await launch([
    ...OPEN_MPI,
    3,
    ...HALOFLOW,
    ...commandFor('sphere', out, ...longer),
    '--mpi',
    '--resume',
  ]).finished;
  expect(resumed.stderr).toMatch(/^Resuming at t = /);
  expect(resumed.stdout).toContain('on 3 MPI ranks of 1 thread');
  await expectThreadedAnswer(out, 'sphere', ...longer);
});
