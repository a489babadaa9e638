// Times Haloflow against OpenFOAM on the seven-block sphere: npm run bench:peer
import {
  comparisonOptions,
  describeComparison,
  runBenchmark,
  sphereSize,
} from '../support/command.js';
import type { ComparisonOptions } from '../support/command.js';
import { requireOpenFoam } from '../openfoam/installation.js';
import { application } from '../openfoam/sphere-case.js';
import { compareOnSphere, formatComparison, targetsOf } from './sphere-comparison.js';

await runBenchmark({
  name: 'peer',
  description: 'Times Haloflow against OpenFOAM on the seven-block sphere.',
  size: sphereSize,
  options: comparisonOptions,
  measure(options: ComparisonOptions) {
    requireOpenFoam(application);
    const comparison = compareOnSphere(options);
    const text = `${describeComparison(options)}\n\n${formatComparison(comparison)}`;
    return { text, targets: targetsOf(comparison) };
  },
});
