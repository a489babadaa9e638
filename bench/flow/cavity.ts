// Times Haloflow against simpleFoam and icoFoam on lid-driven cavities: npm run bench:cavity
import { Option } from 'commander';
import { cavities, cavityContest } from './cavity-contests.js';
import {
  comparisonOptions,
  countOption,
  runBenchmark,
  type ComparisonOptions,
} from '../support/command.js';
import { compareFlow, flowTargets, formatFlow, METHOD } from './flow-comparison.js';
import { applications } from '../openfoam/cavity.js';
import { requireOpenFoam } from '../openfoam/installation.js';

const FULL_SIZE = 256;
const names = Object.keys(cavities);

await runBenchmark({
  name: 'cavity',
  description: 'Times Haloflow against simpleFoam and icoFoam on lid-driven cavities.',
  size: countOption(
    'cells',
    'cells along a side of the square; the cube has a quarter as many',
    FULL_SIZE,
  ),
  options: [
    ...comparisonOptions,
    new Option('--only <names...>', 'the comparisons to run').choices(names).default(names),
  ],
  measure({ cells, threads, repeats, only }: ComparisonOptions & { only: string[] }) {
    Object.values(applications).forEach(requireOpenFoam);
    const findings = only.map((name) => {
      const { cavity } = cavities[name];
      const contest = cavityContest({
        ...cavities[name],
        cavity: { ...cavity, cells: Math.ceil((cavity.cells * cells) / FULL_SIZE) },
      });
      const comparison = compareFlow(contest, threads, repeats);
      return { table: formatFlow(contest, comparison), targets: flowTargets(contest, comparison) };
    });
    const heading = `Threads or ranks: ${threads}. Median of ${repeats}.`;
    return {
      text: [heading, ...findings.map(({ table }) => table), METHOD].join('\n\n'),
      targets: findings.flatMap(({ targets }) => targets),
    };
  },
});
