// What summary.json says.
import { ACTIVITIES, type Activity } from '../../support/accounts.js';
import { formatBytes, formatCount, formatDuration } from '../../support/format.js';
import type { BarChart, Facts } from '../page.js';
import { show } from './quantities.js';
import type { StoredSummary } from './results.js';

const ACTIVITY_NAMES: Readonly<Record<Activity, string>> = {
  setup: 'set-up',
  assembly: 'assembly',
  product: 'sparse product',
  preconditioner: 'preconditioner',
  solver: 'vector work',
  halo: 'halo packing',
  haloWait: 'halo wait',
  reductionWait: 'reduction wait',
  output: 'output',
};

export function factsOf(summary: StoredSummary | undefined): Facts {
  const rows: [string, string][] = [];
  function add<T>(label: string, value: T | undefined, describe: (value: T) => string): void {
    if (value !== undefined) rows.push([label, describe(value)]);
  }
  const run = summary ?? { status: 'unknown: the run is still going, or was killed' };
  const { steps = 0, threads = 1 } = run;
  const method = run.partitioner === 'metis' ? 'METIS' : run.partitioner;

  add('Status', run.status, String);
  add('Cause', run.message, String);
  add('Cells', run.cells, formatCount);
  add('Threads', run.threads, (n) => (threads > 1 ? `${n}, partitioned by ${method}` : '1'));
  if (run.time) add('Time steps', steps, (n) => `${formatCount(n)}, to t = ${show(run.time)} s`);
  add('Outer iterations', run.iterations, formatCount);
  add('Linear iterations', run.linearIterations, formatCount);
  add('Wall time', run.seconds, (seconds) =>
    ['total', 'setup', 'solve', 'write']
      .filter((part) => part in seconds)
      .map((part) => `${part} ${formatDuration(seconds[part])}`)
      .join(', '),
  );
  add('Peak memory', run.peakMemoryBytes, formatBytes);
  return { kind: 'facts', title: 'The run', rows };
}

export function rankTimesOf({ ranks }: Partial<StoredSummary> = {}): BarChart[] {
  if (!ranks) return [];
  const chart: BarChart = {
    kind: 'bars',
    title: 'Time per rank',
    categoryLabel: 'Rank',
    valueLabel: 'Wall time (s)',
    categories: ranks.map((_, rank) => String(rank)),
    parts: ACTIVITIES.map((activity) => ({
      name: ACTIVITY_NAMES[activity],
      values: ranks.map(({ seconds }) => seconds[activity] ?? 0),
    })),
  };
  return [chart];
}
