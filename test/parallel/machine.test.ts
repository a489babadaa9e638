import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { processorQuota } from '#src/parallel/machine';
import { temporaryFolder } from '../support/system.js';

test.each([
  [{}, Infinity],
  [{ 'sys/fs/cgroup/cpu.max': 'max 100000' }, Infinity],
  [{ 'sys/fs/cgroup/cpu.max': '250000 100000' }, 2.5],
  [
    {
      'proc/self/cgroup': '0::/jobs/7',
      'sys/fs/cgroup/jobs/cpu.max': '300000 100000',
      'sys/fs/cgroup/jobs/7/cpu.max': '800000 100000',
    },
    3,
  ],
  [
    { 'sys/fs/cgroup/cpu/cpu.cfs_quota_us': '-1', 'sys/fs/cgroup/cpu/cpu.cfs_period_us': '10' },
    Infinity,
  ],
  [{ 'sys/fs/cgroup/cpu/cpu.cfs_quota_us': '40', 'sys/fs/cgroup/cpu/cpu.cfs_period_us': '10' }, 4],
])('the control groups %j allow %d cores', (files, cores) => {
  const root = temporaryFolder();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), `${text}\n`);
  }
  expect(processorQuota(root)).toBe(cores);
});
