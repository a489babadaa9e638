// Times MPI ranks against threads on the large sphere: npm run bench:mpi
import { medians } from '../../src/study/medians.js';
import { formatTable } from '../../src/support/columns.js';
import {
  comparisonOptions,
  describeComparison,
  runBenchmark,
  sphereSize,
  type ComparisonOptions,
} from '../support/command.js';
import { atMost } from '../support/report.js';
import { timeHaloflow } from '../support/run-haloflow.js';
import { notOnPath, refuseIfMissing } from '../support/system.js';

await runBenchmark({
  name: 'mpi',
  description: 'Times MPI ranks against threads on the large sphere.',
  size: sphereSize,
  options: comparisonOptions,
  measure(options: ComparisonOptions) {
    refuseIfMissing(notOnPath(['mpirun']), 'openmpi-bin');
    const { cells, threads, repeats } = options;
    const rounds = Array.from({ length: repeats }, () =>
      [threads, { ranks: threads }].map((team) => {
        const { summary, seconds } = timeHaloflow(
          'sphere-large',
          [`mesh.sphere.cells=${cells}`],
          team,
        );
        return { 'Time stepping': summary.seconds.solve, 'Whole command': seconds };
      }),
    );
    const [shared, apart] = [0, 1].map((k) => medians(rounds.map((round) => round[k])));
    const parts = ['Time stepping', 'Whole command'] as const;
    const rows = parts.map((part) => [
      `${part}, s`,
      shared[part].toFixed(2),
      apart[part].toFixed(2),
    ]);
    return {
      text: `${describeComparison(options)}\n\n${formatTable([['', 'Threads', 'Ranks'], ...rows])}`,
      targets: parts.map((part) =>
        atMost(1.15, `${part}, ranks over threads`, apart[part] / shared[part]),
      ),
    };
  },
});
