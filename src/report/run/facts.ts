// What summary.json says.
import { ACTIVITIES, type Activity } from '../../support/accounts.js';
import { formatBytes, formatCount, formatDuration } from '../../support/format.js';
import { shorten } from '../../support/text.js';
import type { BarChart, Facts } from '../page.js';
import { show } from './quantities.js';
import type { StoredSummary } from './results.js';

const MOST_PATCHES = 20;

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
  add('Linear iterations', run.linearIterations, formatCount);
  add(
    'Temperature (K)',
    run.temperature,
    ({ min, mean, max }) => `min ${show(min)}, mean ${show(mean)}, max ${show(max)}`,
  );
  add(
    'Error against exact',
    run.error,
    ({ l2, min, max }) => `L2 ${show(l2, 3)}, max ${show(Math.max(-min, max), 3)}`,
  );
  add('Heat flow in (W)', run.heatFlow, (flows) => {
    const lines = Object.entries(flows).map(([name, flow]) => `${shorten(name)}: ${show(flow)}`);
    const rest = lines.splice(MOST_PATCHES).length;
    return [...lines, ...(rest > 0 ? [`and ${formatCount(rest)} more`] : [])].join('\n');
  });
  add(`Energy (${run.time ? 'J' : 'W'})`, run.energy, (amounts) =>
    Object.entries(amounts)
      .map(([name, amount]) => `${name}: ${show(amount, name === 'imbalance' ? 2 : 5)}`)
      .join('\n'),
  );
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
