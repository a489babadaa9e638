import { formatTable } from '../../src/support/columns.js';

export interface Target {
  name: string;
  measured: number;
  limit: string;
  met: boolean;
}

export function atLeast(limit: number, name: string, measured: number): Target {
  return { name, measured, limit: `at least ${limit}`, met: measured >= limit };
}

export function atMost(limit: number, name: string, measured: number): Target {
  return { name, measured, limit: `at most ${limit}`, met: measured <= limit };
}

export function formatTargets(targets: readonly Target[]): string {
  const rows = targets.map((target) => [
    target.name,
    target.measured.toFixed(2),
    target.limit,
    target.met ? 'met' : 'MISSED',
  ]);
  return formatTable([['Target', 'Measured', 'Limit', ''], ...rows]);
}
