// Measures the sparse product's memory bandwidth against a triad's: npm run bench:bandwidth
import { formatTable } from '../../src/support/columns.js';
import type { Bandwidths, Contest } from './bandwidth-program.js';
import {
  countOption,
  runBenchmark,
  type Findings,
  type SphereOptions,
} from '../support/command.js';
import { atLeast } from '../support/report.js';
import { runOnSphere } from '../support/sphere-equation.js';
import { rate, type Traffic } from './traffic.js';

const program = new URL('bandwidth-program.js', import.meta.url);

const share = ({ product, triad }: Contest): number => rate(product) / rate(triad);

function rows(precision: string, contest: Contest): string[][] {
  const figures = (traffic: Traffic): string[] =>
    [traffic.bytes / 1e6, traffic.seconds * 1e3, rate(traffic) / 1e9].map((value) =>
      value.toFixed(2),
    );
  return [
    [`Triad, ${precision}`, ...figures(contest.triad), ''],
    [`Sparse product, ${precision}`, ...figures(contest.product), share(contest).toFixed(2)],
  ];
}

async function measure(options: SphereOptions): Promise<Findings> {
  const [{ double, single }] = await runOnSphere<Bandwidths>(program, options);
  const table = formatTable([
    ['', 'Moved, MB', 'Time, ms', 'Bandwidth, GB/s', "Share of triad's"],
    ...rows('double', double),
    ...rows('single', single),
  ]);
  const text = `Rows: ${7 * options.cells ** 3}. Threads: ${options.threads}. Medians of alternating passes.

${table}

Every array counts once, whether read or written, with nothing for write-allocate.
The product moves both triangles' values, columns and starts as stored, the diagonal, x and out.
Its halo exchange is timed, but those bytes are not counted.
The triad's three arrays are together as large as the matrix.`;
  return {
    text,
    targets: [atLeast(0.8, "Double product, share of triad's bandwidth", share(double))],
  };
}

await runBenchmark({
  name: 'bandwidth',
  description: "Measures the sparse product's memory bandwidth against a triad's.",
  // Large enough that the last-level cache cannot pass for memory.
  size: countOption('cells', 'cells along an edge of each block', 80),
  options: [countOption('threads', 'worker threads', 2)],
  measure,
});
