// Counts the bytes that limit the speed-up on many threads: npm run bench:bounds
import { max, mean } from 'd3-array';
import { formatTable } from '../../src/support/columns.js';
import { countOption, runBenchmark } from '../support/command.js';
import { atLeast, atMost } from '../support/report.js';
import { timeHaloflow } from '../support/run-haloflow.js';

interface Bound {
  /** The bytes of the busiest rank, over the mean. */
  readonly imbalance: number;
  readonly speedUp: number;
}

const CASES: Record<string, [example: string, set: string[]]> = {
  'Transient sphere': ['sphere-large', []],
  'Steady sphere': ['sphere-steady', ['mesh.sphere.cells=52']],
  'Cavity, 480²': ['cavity', ['mesh.box.cells=[480,480]']],
  'Cavity, 1024²': ['cavity', ['mesh.box.cells=[1024,1024]']],
};

function boundOf(example: string, set: string[], threads: number): Bound {
  const [[alone], ranks] = [1, threads].map(
    (count) => timeHaloflow(example, set, count).summary.ranks,
  );
  const bytes = ranks.map(({ counts }) => counts.kernelBytes);
  return {
    imbalance: (max(bytes) as number) / (mean(bytes) as number),
    speedUp: alone.slowestBytes / ranks[0].slowestBytes,
  };
}

await runBenchmark({
  name: 'bounds',
  description: 'Counts the bytes that limit the speed-up on many threads.',
  size: countOption('threads', 'threads, which may be more than the cores', 64),
  measure({ threads }: { threads: number }) {
    const bounds = Object.entries(CASES).map(([name, [example, set]]) => ({
      name,
      ...boundOf(example, set, threads),
    }));
    return {
      text: formatTable([
        ['', 'Busiest rank over the mean', 'Bound on speed-up'],
        ...bounds.map(({ name, imbalance, speedUp }) => [
          name,
          imbalance.toFixed(2),
          speedUp.toFixed(1),
        ]),
      ]),
      targets: bounds.map(({ name, imbalance, speedUp }) =>
        name.includes('480')
          ? atMost(1.5, `${name}: busiest rank`, imbalance)
          : atLeast(52, `${name}: bound`, speedUp),
      ),
    };
  },
});
