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

/** Labels on the left; the other columns are aligned to the right. */
export function formatTable(rows: readonly string[][]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const align = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(align).join('   ').trimEnd()).join('\n');
}
