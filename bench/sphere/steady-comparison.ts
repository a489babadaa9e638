import { medians } from '../../src/study/medians.js';
import { formatTable } from '../../src/support/columns.js';
import type { ComparisonOptions } from '../support/command.js';
import {
  errorsByCorrectors,
  fewestCorrectors,
  foamSolvers,
  runFoamSteady,
} from '../openfoam/steady-sphere.js';
import type { FoamSteadyFigures } from '../openfoam/steady-sphere.js';
import { readVtu } from '../support/read-vtu.js';
import { atLeast, atMost, type Target } from '../support/report.js';
import { runHaloflow } from '../support/run-haloflow.js';
import { steadyError } from './sphere-problem.js';
import { inTemporaryFolder } from '../support/system.js';

export interface SteadyOptions extends ComparisonOptions {
  /** One count for each of OpenFOAM's solvers. */
  correctors?: readonly number[];
}

type OurFigures = Record<'solve' | 'withSetUp' | 'whole' | 'error', number>;

export interface SteadyComparison {
  foam: (FoamSteadyFigures & { name: string; correctors: number })[];
  ours: OurFigures;
  oursByDefault: OurFigures;
}

/** Like OpenFOAM's correctors: the loosest decade that leaves the error within 1% of its limit. */
const TOLERANCE = 1e-3;

/** Medians. The solvers take turns, so that a change in the machine's load meets them all. */
export function compareSteady(options: SteadyOptions): SteadyComparison {
  const { cells, threads, repeats, correctors = findCorrectors(cells, threads) } = options;
  const rounds = Array.from({ length: repeats }, (_, round) => {
    console.error(`Round ${round + 1} of ${repeats}`);
    return {
      foam: foamSolvers.map((solver, k) =>
        inTemporaryFolder((folder) => runFoamSteady(cells, threads, solver, correctors[k], folder)),
      ),
      ours: inTemporaryFolder((folder) => runOurs(cells, threads, folder, TOLERANCE)),
      oursByDefault: inTemporaryFolder((folder) => runOurs(cells, threads, folder)),
    };
  });
  return {
    foam: foamSolvers.map(({ name }, k) => ({
      name,
      correctors: correctors[k],
      ...medians(rounds.map((round) => round.foam[k])),
    })),
    ours: medians(rounds.map((round) => round.ours)),
    oursByDefault: medians(rounds.map((round) => round.oursByDefault)),
  };
}

function findCorrectors(cells: number, ranks: number): number[] {
  console.error('Finding the fewest correctors that OpenFOAM needs');
  const counts = foamSolvers.map((solver) =>
    fewestCorrectors(
      inTemporaryFolder((folder) => errorsByCorrectors(cells, ranks, solver, folder)),
    ),
  );
  console.error(`To skip this search next time, add --correctors ${counts.join(',')}`);
  return counts;
}

function runOurs(cells: number, threads: number, folder: string, tolerance?: number): OurFigures {
  const run = runHaloflow(
    'sphere-steady',
    [
      `mesh.sphere.cells=${cells}`,
      'exact=null',
      ...(tolerance ? [`solver.tolerance=${tolerance}`] : []),
    ],
    threads,
    folder,
  );
  const { cellData, volumes, centres } = readVtu(run.resultPath);
  const { setup, solve } = run.summary.seconds;
  const error = steadyError({ temperature: cellData.temperature, volumes, centres });
  return { solve, withSetUp: setup + solve, whole: run.seconds, error };
}

/** The best that any of OpenFOAM's solvers reached, over Haloflow's figure. */
function ratio(
  { foam, ours }: SteadyComparison,
  theirs: keyof FoamSteadyFigures,
  figure: keyof OurFigures,
): number {
  return Math.min(...foam.map((figures) => figures[theirs])) / ours[figure];
}

export function formatSteady(comparison: SteadyComparison): string {
  const { foam, ours, oursByDefault } = comparison;
  const row = (
    label: string,
    theirs: keyof FoamSteadyFigures,
    figure: keyof OurFigures,
  ): string[] => [
    label,
    ...[...foam.map((figures) => figures[theirs]), oursByDefault[figure], ours[figure]].map(
      (value) => (figure === 'error' ? value.toExponential(3) : value.toFixed(2)),
    ),
    ratio(comparison, theirs, figure).toFixed(2),
  ];
  const table = formatTable([
    [
      '',
      ...foam.map(({ name }) => `OpenFOAM, ${name}`),
      'Haloflow, default',
      `Haloflow, ${TOLERANCE.toExponential()}`,
      'Ratio',
    ],
    ['Correctors', ...foam.map(({ correctors }) => String(correctors)), '', '', ''],
    row('Loop, s', 'loop', 'solve'),
    row('Loop and set-up, s', 'solver', 'withSetUp'),
    row('Whole command, s', 'whole', 'whole'),
    row('L2 error', 'error', 'error'),
  ]);
  return `${table}

Each ratio is of the better of OpenFOAM's figures to Haloflow's at the looser tolerance.
OpenFOAM's loop is its whole process, less a run that takes no step.
Haloflow's loop counts the multigrid set-up and all iterations, but no writing.
Its set-up is meshing, partitioning, geometry and face coefficients.
The whole command goes from no mesh to one merged result, on both sides.`;
}

export function steadyTargets(comparison: SteadyComparison): Target[] {
  return [
    atLeast(3, 'Loop, times faster', ratio(comparison, 'loop', 'solve')),
    atLeast(3, 'Whole command, times faster', ratio(comparison, 'whole', 'whole')),
    atMost(1.05, "Error over OpenFOAM's", 1 / ratio(comparison, 'error', 'error')),
  ];
}
