// Times Haloflow against OpenFOAM's multigrid on the steady sphere: npm run bench:steady
import { InvalidArgumentError, Option } from 'commander';
import {
  comparisonOptions,
  describeComparison,
  runBenchmark,
  sphereSize,
} from '../support/command.js';
import { requireOpenFoam } from '../openfoam/installation.js';
import { application } from '../openfoam/sphere-case.js';
import { foamSolvers } from '../openfoam/steady-sphere.js';
import {
  compareSteady,
  formatSteady,
  steadyTargets,
  type SteadyOptions,
} from './steady-comparison.js';

function parseCorrectors(text: string): number[] {
  const counts = text.split(',');
  if (counts.length !== foamSolvers.length || !counts.every((count) => /^\d+$/.test(count))) {
    throw new InvalidArgumentError(
      `Give ${foamSolvers.length} whole numbers, with commas between.`,
    );
  }
  return counts.map(Number);
}

const correctors = new Option(
  '--correctors <counts>',
  `OpenFOAM's correctors for ${foamSolvers.map(({ name }) => name).join(', ')} ` +
    '(default: the fewest that bring its error within 1% of the converged one)',
).argParser(parseCorrectors);

await runBenchmark({
  name: 'steady',
  description: "Times Haloflow against OpenFOAM's multigrid on the steady sphere.",
  size: sphereSize,
  options: [...comparisonOptions, correctors],
  measure(options: SteadyOptions) {
    requireOpenFoam(application);
    const comparison = compareSteady(options);
    const text = `${describeComparison(options)}\n\n${formatSteady(comparison)}`;
    return { text, targets: steadyTargets(comparison) };
  },
});
