// Times Haloflow against OpenFOAM on the seven-block sphere: npm run bench:peer
import { Command, InvalidArgumentError } from 'commander';
import { HaloflowError, InputError } from '../src/support/errors.js';
import { missingPrograms } from './openfoam/installation.js';
import { application } from './openfoam/sphere.js';
import { formatTargets } from './report.js';
import { compareOnSphere, formatComparison, targetsOf } from './sphere-comparison.js';
import type { ComparisonOptions } from './sphere-comparison.js';

/** The size for which the targets are set. On small meshes, starting up hides everything else. */
const defaultCells = 52;

function compare(options: ComparisonOptions): void {
  const missing = missingPrograms(application);
  if (missing.length > 0) {
    throw new InputError(
      `The comparison needs OpenFOAM and MPI, but cannot find ${missing.join(', ')}. ` +
        'On Debian or Ubuntu: sudo apt-get install openfoam openmpi-bin',
    );
  }
  const { cells, threads, repeats } = options;
  const comparison = compareOnSphere(options);
  const targets = targetsOf(comparison);

  console.log(`\nCells: ${7 * cells ** 3}. Threads or ranks: ${threads}. Median of ${repeats}.\n`);
  console.log(`${formatComparison(comparison)}\n\n${formatTargets(targets)}`);
  if (cells !== defaultCells) console.log(`\nThe targets apply only at --cells ${defaultCells}.`);
  else if (!targets.every((target) => target.met)) process.exitCode = 1;
}

function parseCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number above 0.');
  return Number(text);
}

const program = new Command('npm run bench:peer --')
  .description('Times Haloflow against OpenFOAM on the seven-block sphere.')
  .option('--cells <count>', 'cells along an edge of each block', parseCount, defaultCells)
  .option('--threads <count>', "Haloflow's threads and OpenFOAM's ranks", parseCount, 2)
  .option('--repeats <count>', 'runs of each solver', parseCount, 3)
  .action(compare);

// Ctrl-C stops the running solver. A handler defers our own exit until its folder is removed.
process.on('SIGINT', () => process.exit(130));

try {
  program.parse();
} catch (error) {
  if (!(error instanceof HaloflowError)) throw error;
  console.error(error.message);
  process.exitCode = error.exitStatus;
}
