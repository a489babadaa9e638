import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { allowedCores, memoryLimit, processorQuota } from '#src/parallel/machine';
import { temporaryFolder } from '../support/system.js';

function machineWith(files) {
  const root = temporaryFolder();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), `${text}\n`);
  }
  return root;
}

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
  [
    {
      'proc/self/cgroup': '5:memory:/other\n4:cpu,cpuacct:/jobs/7',
      'sys/fs/cgroup/cpu,cpuacct/jobs/cpu.cfs_quota_us': '20',
      'sys/fs/cgroup/cpu,cpuacct/jobs/cpu.cfs_period_us': '10',
      'sys/fs/cgroup/cpu,cpuacct/jobs/7/cpu.cfs_quota_us': '-1',
    },
    2,
  ],
  [
    {
      'proc/self/cgroup': '4:cpu:/docker/abc/inner',
      'sys/fs/cgroup/cpu/inner/cpu.cfs_quota_us': '30',
      'sys/fs/cgroup/cpu/inner/cpu.cfs_period_us': '10',
    },
    3,
  ],
])('the control groups %j allow %d cores', (files, cores) => {
  expect(processorQuota(machineWith(files))).toBe(cores);
});

test.each([
  [{ 'sys/fs/cgroup/memory.max': 'max' }, Infinity],
  [
    {
      'proc/self/cgroup': '0::/slurm/job_7/step_0/task_0',
      'sys/fs/cgroup/slurm/job_7/memory.max': '4000',
      'sys/fs/cgroup/slurm/job_7/step_0/task_0/memory.max': 'max',
    },
    4000,
  ],
  [
    {
      'proc/self/cgroup': '9:memory:/slurm/job_7/step_0',
      'sys/fs/cgroup/memory/slurm/job_7/memory.limit_in_bytes': '5000',
      'sys/fs/cgroup/memory/slurm/job_7/step_0/memory.limit_in_bytes': '9223372036854771712',
    },
    5000,
  ],
])('the control groups %j allow %d bytes', (files, bytes) => {
  expect(memoryLimit(machineWith(files))).toBe(bytes);
});

test('each physical core comes before any sibling', () => {
  const files = { 'proc/self/status': 'Name:\tnode\nCpus_allowed_list:\t0-3,5\nThreads:\t7' };
  ['0-1', '0-1', '2,3', '2,3', '4-5', '4-5'].forEach((siblings, core) => {
    files[`sys/devices/system/cpu/cpu${core}/topology/thread_siblings_list`] = siblings;
  });
  expect(allowedCores(machineWith(files))).toEqual([0, 2, 5, 1, 3]);
  expect(allowedCores(machineWith({}))).toEqual([]);
});
