// Times the multiphase algorithms against each other on the channel HC1: npm run bench:coupling
import type { MixtureSummary } from '../../src/run/types.js';
import { medians } from '../../src/study/medians.js';
import { formatTable } from '../../src/support/columns.js';
import {
  comparisonOptions,
  countOption,
  runBenchmark,
  type ComparisonOptions,
} from '../support/command.js';
import { atLeast, atMost } from '../support/report.js';
import { timeHaloflow } from '../support/run-haloflow.js';

const STEPS = 200;

await runBenchmark({
  name: 'coupling',
  description: 'Times the multiphase algorithms against each other on the channel HC1.',
  size: countOption('cells', 'cells across the channel, with 25 times as many along it', 40),
  options: comparisonOptions,
  measure({ cells, threads, repeats }: ComparisonOptions) {
    // Ferreira (2019) halves the step with the cells.
    const step = 0.1 / cells;
    const set = [
      `mesh.box.cells=[${25 * cells}, ${cells}]`,
      `time={end: ${STEPS * step}, step: ${step}}`,
      'output={}',
    ];
    const entrants = [
      ['piso', threads],
      ['pimple', threads],
      ['newton', threads],
      ['coupled', threads],
      ['coupled', 1],
    ] as const;
    const rounds = Array.from({ length: repeats }, () =>
      entrants.map(([algorithm, count]) => {
        const { summary } = timeHaloflow<MixtureSummary>(
          'channel-hc1',
          [...set, `solver.algorithm=${algorithm}`],
          count,
        );
        const { iterations = 0, seconds, probes } = summary;
        return { iterations, seconds: seconds.solve, pressure: Number(probes.middle.pressure) };
      }),
    );
    const found = entrants.map((_, k) => medians(rounds.map((round) => round[k])));
    const rows = found.map(({ iterations, seconds, pressure }, k) => [
      ...entrants[k].map(String),
      String(iterations),
      seconds.toFixed(2),
      pressure.toFixed(3),
    ]);
    const [piso, pimple, , coupled, alone] = found.map(({ seconds }) => seconds);
    const header = [
      'Algorithm',
      'Threads',
      'Outer iterations',
      'Time stepping, s',
      'Pressure at x = 1, Pa',
    ];
    return {
      text: `Cells: ${25 * cells ** 2}. ${STEPS} steps. Median of ${repeats}.\n\n${formatTable([header, ...rows])}`,
      targets: [
        atMost(2, 'Coupled over piso', coupled / piso),
        atMost(2, 'Coupled over pimple, at one tolerance', coupled / pimple),
        atLeast(1.7, 'Speed-up of coupled', alone / coupled),
      ],
    };
  },
});
