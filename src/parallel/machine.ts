import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { join } from 'node:path';
import { countFrom } from '../support/count-from.js';

function readWords(path: string): string[] {
  try {
    return existsSync(path) ? readFileSync(path, 'utf8').trim().split(/\s+/) : [];
  } catch {
    return []; // A sandbox may hide it.
  }
}

/** The folders of this process's control group and of its ancestors, any of which may set a limit. */
function controlGroups(root: string, controller: string): string[] {
  const base = join(root, 'sys/fs/cgroup');
  const lines = readWords(join(root, 'proc/self/cgroup')).map((line) => line.split(':'));
  const own = lines.flatMap(([, controllers = '', ...path]) => {
    // Version 2 has one tree, and version 1 a tree for each set of controllers.
    if (controllers !== '' && !controllers.split(',').includes(controller)) return [];
    const tree = [controllers, controller].map((name) => join(base, name)).find(existsSync) ?? base;
    const steps = path.join(':').split('/').filter(Boolean);
    // A container sees only the part of the tree from its own group down.
    const tails = steps.map((_, first) => steps.slice(first));
    const seen = tails.find((tail) => existsSync(join(tree, ...tail))) ?? steps;
    return [tree, ...seen.map((_, last) => join(tree, ...seen.slice(0, last + 1)))];
  });
  return [base, join(base, controller), ...own];
}

const least = (limits: readonly number[]): number =>
  Math.min(...limits.filter((limit) => limit > 0));

/** The cores' worth of time that control groups allow this process, under the given root. */
export function processorQuota(root = '/'): number {
  const shares = controlGroups(root, 'cpu').map((group) => {
    const files = ['cpu.max', 'cpu.cfs_quota_us', 'cpu.cfs_period_us'];
    const [quota, period] = files.flatMap((name) => readWords(join(group, name)));
    return Number(quota) / Number(period);
  });
  return least(shares);
}

/** The memory that control groups allow this process, under the given root [bytes]. */
export function memoryLimit(root = '/'): number {
  const paths = controlGroups(root, 'memory').flatMap((group) =>
    ['memory.max', 'memory.limit_in_bytes'].map((name) => join(group, name)),
  );
  return least(paths.flatMap(readWords).map(Number));
}

/** The threads that can run at once, given processor affinity, a container's quota and Slurm's grant. */
export function usableCores(): number {
  const limits = [availableParallelism(), processorQuota(), Number(process.env.SLURM_CPUS_ON_NODE)];
  return Math.max(1, Math.floor(least(limits)));
}

/** The machine's memory, or the limit of the container or job [bytes]. */
export function usableMemory(): number {
  return Math.min(totalmem(), memoryLimit());
}

/** The numbers in a list such as "0-3,8". */
function listed(list = ''): number[] {
  return (list.match(/\d+(-\d+)?/g) ?? []).flatMap((range) => {
    const [first, last = first] = range.split('-').map(Number);
    return [...countFrom(first, last - first + 1)];
  });
}

/** The processors that this process may use: one on each physical core, then their siblings. */
export function allowedCores(root = '/'): number[] {
  const status = readWords(join(root, 'proc/self/status'));
  const label = status.indexOf('Cpus_allowed_list:');
  const allowed = new Set(label < 0 ? [] : listed(status[label + 1]));
  const cores = [...allowed].map((core) => {
    const path = join(root, `sys/devices/system/cpu/cpu${core}/topology/thread_siblings_list`);
    const elders = listed(readWords(path)[0]).filter((other) => other < core && allowed.has(other));
    return { core, turn: elders.length };
  });
  return cores.sort((a, b) => a.turn - b.turn).map(({ core }) => core);
}
