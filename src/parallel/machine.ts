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

/** The cores' worth of time that control groups allow this process, under the given root. */
export function processorQuota(root = '/'): number {
  const groups = join(root, 'sys/fs/cgroup');
  const version1 = ['quota', 'period'].map((name) => join(groups, `cpu/cpu.cfs_${name}_us`));
  const limits = [version1.flatMap(readWords)];

  // In version 2, the group and each of its ancestors may set a limit.
  const own = readWords(join(root, 'proc/self/cgroup')).find((line) => line.startsWith('0::'));
  const folders = (own ?? '').slice('0::'.length).split('/');
  for (let depth = 1; depth <= folders.length; depth++) {
    limits.push(readWords(join(groups, ...folders.slice(0, depth), 'cpu.max')));
  }
  const shares = limits.map(([quota, period]) => Number(quota) / Number(period));
  return Math.min(...shares.filter((share) => share > 0));
}

/** The threads that can run at once, given processor affinity and any container quota. */
export function usableCores(): number {
  return Math.max(1, Math.min(availableParallelism(), Math.floor(processorQuota())));
}

/** The machine's memory, or the container's limit [bytes]. */
export function usableMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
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
