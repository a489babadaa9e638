// Measures what stands in the way of many threads: npm run bench:threads
import { sum } from 'd3-array';
import type { RankAccount, Summary } from '../../src/run/types.js';
import { median } from '../../src/study/medians.js';
import { ACTIVITIES } from '../../src/support/accounts.js';
import { formatTable } from '../../src/support/columns.js';
import { measureUnitCosts, type UnitCosts } from './accounting-cost.js';
import { countOption, runBenchmark, sphereSize, type Findings } from '../support/command.js';
import { atMost } from '../support/report.js';
import { timeHaloflow } from '../support/run-haloflow.js';

interface Options {
  cells: number;
  repeats: number;
  /** The largest team. */
  most: number;
}

/** Set-up and peak memory do not depend on the length of the run. */
const FEW_STEPS = 'time.end=0.004';

function runSphere(cells: number, threads: number, ...changes: string[]): Summary {
  console.log(`Running on ${threads}...`);
  return timeHaloflow('sphere-large', [`mesh.sphere.cells=${cells}`, ...changes], threads).summary;
}

/** The share of a rank's time that no activity claims. */
function gapOf({ seconds }: RankAccount): number {
  return Math.abs(1 - sum(ACTIVITIES.map((activity) => seconds[activity])) / seconds.total);
}

/** The share of the solve that the busiest rank spends on its accounts. */
function accountingOf({ ranks, seconds }: Summary, costs: UnitCosts): number {
  const spent = ranks.map((rank) => rank.switches * costs.switch + rank.kernelCalls * costs.kernel);
  return Math.max(...spent) / seconds.solve;
}

function measure({ cells, repeats, most }: Options): Findings {
  const costs = measureUnitCosts();
  const repeat = (threads: number, ...changes: string[]): Summary[] =>
    Array.from({ length: repeats }, () => runSphere(cells, threads, ...changes));
  const [one, two] = [repeat(1), repeat(2)];
  const crowds = [most / 2, most].map((threads) => [
    runSphere(cells, Math.ceil(threads), FEW_STEPS),
  ]);
  const teams = [one, two, repeat(Math.ceil(most / 4), FEW_STEPS), ...crowds];

  const oneThreadSeconds = median(one.map(({ seconds }) => seconds.total));
  const baseBytes = runSphere(cells, 1, FEW_STEPS).peakMemoryBytes;
  const rows = teams.map((runs) => {
    const { threads } = runs[0];
    const serial = median(runs.map(({ seconds }) => seconds.serial));
    const peak = median(runs.map(({ peakMemoryBytes }) => peakMemoryBytes));
    const overhead = (peak - baseBytes) / (threads - 1) / 1e6;
    return { threads, serial, share: (100 * serial) / oneThreadSeconds, peak, overhead };
  });
  const table = formatTable([
    ['Threads', 'Serial, s', 'Of the one-thread run, %', 'Peak, MB', 'A further worker, MB'],
    ...rows.map(({ threads, serial, share, peak, overhead }) => [
      String(threads),
      serial.toFixed(3),
      share.toFixed(1),
      (peak / 1e6).toFixed(0),
      threads <= 2 ? '' : overhead.toFixed(1),
    ]),
  ]);

  const whole = [...one, ...two];
  const accounting = Math.max(...whole.map((run) => accountingOf(run, costs)));
  const gap = Math.max(...whole.flatMap(({ ranks }) => ranks.map(gapOf)));
  const text = `Cells: ${7 * cells ** 3}. The one-thread run takes ${oneThreadSeconds.toFixed(2)} s.

${table}

The first three rows are medians of ${repeats}. Above 2 threads a run takes only 4 steps.
A further worker's memory is the growth of the peak over one thread's, halos included.
A change of activity costs ${(1e9 * costs.switch).toFixed(0)} ns, and a kernel call ${(1e9 * costs.kernel).toFixed(0)} ns with all its wrapping.`;
  return {
    text,
    targets: [
      ...rows
        .slice(0, 3)
        .map(({ threads, share }) => atMost(5, `Serial set-up for ${threads}, %`, share)),
      ...rows
        .slice(3)
        .map(({ threads, overhead }) => atMost(15, `A worker of ${threads}, MB`, overhead)),
      atMost(1, 'Accounting, % of the solve', 100 * accounting),
      atMost(3, "Largest gap in a rank's accounts, %", 100 * gap),
    ],
  };
}

await runBenchmark({
  name: 'threads',
  description: 'Measures serial set-up, memory for each worker, and the cost of accounting.',
  size: sphereSize,
  options: [
    countOption('repeats', 'runs of each timed team', 3),
    countOption('most', 'threads in the largest team', 256),
  ],
  measure,
});
