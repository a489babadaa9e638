import { join } from 'node:path';
import { medians } from '../../src/study/medians.js';
import { formatTable } from '../../src/support/columns.js';
import type { ComparisonOptions } from '../support/command.js';
import { runFoamSphere, type FoamSphereFigures } from '../openfoam/sphere.js';
import { readVtu } from '../support/read-vtu.js';
import { atLeast, atMost, type Target } from '../support/report.js';
import { asPolyMesh, runHaloflow } from '../support/run-haloflow.js';
import { sphereError } from './sphere-problem.js';
import { inTemporaryFolder } from '../support/system.js';

interface OurFigures {
  stepping: number;
  whole: number;
  error: number;
  bytesPerCell: number;
}

export interface Comparison {
  foam: FoamSphereFigures;
  ours: OurFigures;
  adaptive: OurFigures;
  oneThread: OurFigures;
  polyMesh: OurFigures;
}

/**
 * The step's tolerance is ten times the default. The solver's is, like OpenFOAM's,
 * the loosest that was found not to raise the error.
 */
const ADAPTIVE = ['time={end: 0.08, adaptive: true, tolerance: 3e-4}', 'solver.tolerance=0.04'];

/** Medians. The solvers take turns, so that a change in the machine's load meets them all. */
export function compareOnSphere({ cells, threads, repeats }: ComparisonOptions): Comparison {
  const rounds: Comparison[] = [];
  for (let round = 1; round <= repeats; round++) {
    console.error(`Round ${round} of ${repeats}`);
    rounds.push({
      foam: inTemporaryFolder((folder) => runFoamSphere(cells, threads, folder)),
      ours: inTemporaryFolder((folder) => runOurSphere(cells, threads, folder)),
      adaptive: inTemporaryFolder((folder) => runOurSphere(cells, threads, folder, ADAPTIVE)),
      oneThread: inTemporaryFolder((folder) => runOurSphere(cells, 1, folder)),
      polyMesh: inTemporaryFolder((folder) => {
        const file = asPolyMesh(
          'sphere-large',
          [`mesh.sphere.cells=${cells}`],
          join(folder, 'mesh'),
        );
        return runOurSphere(cells, threads, join(folder, 'results'), [file]);
      }),
    });
  }
  return {
    foam: medians(rounds.map((round) => round.foam)),
    ours: medians(rounds.map((round) => round.ours)),
    adaptive: medians(rounds.map((round) => round.adaptive)),
    oneThread: medians(rounds.map((round) => round.oneThread)),
    polyMesh: medians(rounds.map((round) => round.polyMesh)),
  };
}

function runOurSphere(
  cells: number,
  threads: number,
  folder: string,
  more: string[] = [],
): OurFigures {
  const run = runHaloflow('sphere-large', [`mesh.sphere.cells=${cells}`, ...more], threads, folder);
  const { cellData, volumes, centres } = readVtu(run.resultPath);
  return {
    stepping: run.summary.seconds.solve,
    whole: run.seconds,
    error: sphereError({ temperature: cellData.temperature, volumes, centres }),
    bytesPerCell: run.summary.peakMemoryBytes / run.summary.cells,
  };
}

export function formatComparison({ foam, ours, adaptive, oneThread }: Comparison): string {
  const times = (label: string, theirs: number, figure: 'stepping' | 'whole'): string[] => {
    const values = [
      theirs,
      ours[figure],
      theirs / ours[figure],
      adaptive[figure],
      theirs / adaptive[figure],
      oneThread[figure],
    ];
    return [label, ...values.map((value) => value.toFixed(2))];
  };
  const error = (figures: { error: number }): string => figures.error.toExponential(3);
  const memory = (figures: OurFigures): string => figures.bytesPerCell.toFixed(0);

  return formatTable([
    ['', 'OpenFOAM', 'Haloflow', 'Ratio', 'Adaptive', 'Ratio', '1 thread'],
    times('Time stepping, s', foam.timeLoop, 'stepping'),
    times('Whole command, s', foam.whole, 'whole'),
    [
      'L2 error',
      error(foam),
      ...[ours, adaptive].flatMap((run) => [error(run), (foam.error / run.error).toFixed(2)]),
      error(oneThread),
    ],
    ['Peak memory, bytes a cell', '', memory(ours), '', memory(adaptive), '', memory(oneThread)],
  ]);
}

export function targetsOf({ foam, ours, adaptive, oneThread, polyMesh }: Comparison): Target[] {
  return [
    atLeast(8, 'Time stepping, times faster', foam.timeLoop / ours.stepping),
    atLeast(8, 'Whole command, times faster', foam.whole / ours.whole),
    atLeast(8, 'Whole command with adaptive steps, times faster', foam.whole / adaptive.whole),
    atMost(1.05, "Error over OpenFOAM's", Math.max(ours.error, adaptive.error) / foam.error),
    atLeast(1.7, 'Stepping speed-up over 1 thread', oneThread.stepping / ours.stepping),
    atMost(1.15, 'Stepping on a polyMesh, over generated', polyMesh.stepping / ours.stepping),
    atMost(420, 'Peak memory, bytes a cell', ours.bytesPerCell),
  ];
}
