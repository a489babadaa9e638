import { flowTolerance } from '../src/physics/incompressible/defaults.js';
import type { FlowSummary } from '../src/run/types.js';
import { medians } from '../src/study/statistics.js';
import { formatTable } from '../src/support/columns.js';
import { applications, cavityCase, type Cavity, type Marching } from './openfoam/cavity.js';
import { readVtu } from './read-vtu.js';
import { atLeast, atMost, type Target } from './report.js';
import { runHaloflow } from './run-haloflow.js';
import { inTemporaryFolder } from './system.js';

export interface Contest {
  readonly example: string;
  readonly cavity: Cavity;
  /** OpenFOAM's settings. */
  readonly marching: Marching;
  /** What brings Haloflow's error nearer to OpenFOAM's, from below. */
  readonly loosening: string;
  readonly timesFaster: number;
}

export const contests: Record<string, Contest> = {
  square: {
    example: 'cavity',
    cavity: { dimensions: 2, cells: 256, reynolds: 1000 },
    marching: { relaxation: 0.99, residual: 1e-5 },
    loosening: 'solver.tolerance=1e-5',
    timesFaster: 4,
  },
  cube: {
    example: 'cavity-3d',
    cavity: { dimensions: 3, cells: 64, reynolds: 400 },
    marching: { relaxation: 0.95, residual: 1e-5 },
    loosening: 'solver.tolerance=1e-5',
    timesFaster: 3,
  },
  start: {
    example: 'cavity-start',
    cavity: { dimensions: 2, cells: 256, reynolds: 1000 },
    marching: { end: 1, step: 0.002, residual: 1e-6 },
    loosening: 'time.step=0.004',
    timesFaster: 3,
  },
};

type Costs = Record<'solver' | 'whole' | 'iterations', number>;
type Run<Figures> = { figures: Figures; velocity: Float64Array };
type OurCosts = Costs & { bytesPerCell: number };

export interface CavityComparison {
  foam: Costs & { error: number };
  ours: OurCosts & { error: number };
  oursByDefault: OurCosts & { error: number };
  /** Between the two solvers' reference runs. */
  disagreement: number;
}

/** A reference run has tolerances this much smaller, and half the step. */
const TIGHTENING = 100;

/** Medians. The solvers take turns, so that a change in the machine's load meets them both. */
export function compareCavity(
  contest: Contest,
  threads: number,
  repeats: number,
): CavityComparison {
  const rounds = Array.from({ length: repeats }, (_, round) => {
    console.error(`${contest.example}: round ${round + 1} of ${repeats}`);
    return {
      foam: runFoam(contest, threads),
      ours: runOurs(contest, threads, [contest.loosening]),
      oursByDefault: runOurs(contest, threads),
    };
  });

  const reference = referenceVelocities(contest, threads);
  const foam = rounds.map((round) => round.foam);
  const ours = rounds.map((round) => round.ours);
  const oursByDefault = rounds.map((round) => round.oursByDefault);
  return {
    foam: sumUp(foam, reference.foam),
    ours: sumUp(ours, reference.ours),
    oursByDefault: sumUp(oursByDefault, reference.ours),
    disagreement: distance(reference.foam, reference.ours),
  };
}

function referenceVelocities(
  contest: Contest,
  threads: number,
): Record<'foam' | 'ours', Float64Array> {
  console.error(`${contest.example}: reference runs`);
  const { marching } = contest;
  const halved = 'step' in marching && { step: marching.step / 2 };
  const closer = {
    ...contest,
    marching: { ...marching, ...halved, residual: marching.residual / TIGHTENING },
  };
  const tolerance = flowTolerance({ solver: {}, time: halved || undefined }) / TIGHTENING;
  return {
    foam: runFoam(closer, threads).velocity,
    ours: runOurs(closer, threads, [`solver.tolerance=${tolerance}`]).velocity,
  };
}

function sumUp<Figure extends string>(
  runs: readonly Run<Record<Figure, number>>[],
  reference: Float64Array,
): Record<Figure, number> & { error: number } {
  const error = distance(runs[0].velocity, reference);
  return { ...medians(runs.map(({ figures }) => figures)), error };
}

function runFoam({ cavity, marching }: Contest, ranks: number): Run<Costs> {
  return inTemporaryFolder((folder) => {
    const foam = cavityCase(folder, cavity, marching);
    const { solver, whole } = foam.solve(
      applications['step' in marching ? 'transient' : 'steady'],
      ranks,
      ['U', 'p'],
    );
    const iterations = Math.round(
      Number(foam.latestTime()) / ('step' in marching ? marching.step : 1),
    );
    return { figures: { solver, whole, iterations }, velocity: foam.readField('U') };
  });
}

function runOurs(
  { example, cavity, marching }: Contest,
  threads: number,
  more: string[] = [],
): Run<OurCosts> {
  const cells = `mesh.box.cells=[${Array(cavity.dimensions).fill(cavity.cells)}]`;
  const time = 'step' in marching ? [`time.end=${marching.end}`, `time.step=${marching.step}`] : [];
  return inTemporaryFolder((folder) => {
    const { summary, seconds, resultPath } = runHaloflow<FlowSummary>(
      example,
      [cells, `material.viscosity=${1 / cavity.reynolds}`, ...time, ...more],
      threads,
      folder,
    );
    const { iterations = 0, peakMemoryBytes, cells: count } = summary;
    const figures = {
      solver: summary.seconds.solve,
      whole: seconds,
      iterations,
      bytesPerCell: peakMemoryBytes / count,
    };
    return { figures, velocity: readVtu(resultPath).cellData.velocity };
  });
}

/** The root mean square of the difference in velocity. Both solvers number a box's cells alike. */
function distance(a: Float64Array, b: Float64Array): number {
  return Math.sqrt(a.reduce((sum, value, k) => sum + (value - b[k]) ** 2, 0) / (a.length / 3));
}

export function formatCavity(
  { example, loosening }: Contest,
  { foam, ours, oursByDefault, disagreement }: CavityComparison,
): string {
  const row = (
    label: string,
    figure: keyof typeof foam,
    format: (value: number) => string,
  ): string[] => [
    label,
    format(foam[figure]),
    format(oursByDefault[figure]),
    format(ours[figure]),
    (foam[figure] / ours[figure]).toFixed(2),
  ];
  const table = formatTable([
    [example, 'OpenFOAM', 'Haloflow, default', loosening, 'Ratio'],
    row('Outer iterations', 'iterations', String),
    row('Solver, s', 'solver', (value) => value.toFixed(2)),
    row('Whole command, s', 'whole', (value) => value.toFixed(2)),
    row('Error', 'error', (value) => value.toExponential(1)),
  ]);
  return `${table}\nThe two reference runs differ by ${disagreement.toExponential(1)}.`;
}

export function cavityTargets(
  { example, cavity, timesFaster }: Contest,
  { foam, ours, oursByDefault }: CavityComparison,
): Target[] {
  return [
    atLeast(timesFaster, `${example}: solver, times faster`, foam.solver / ours.solver),
    atLeast(timesFaster, `${example}: whole command, times faster`, foam.whole / ours.whole),
    atMost(1, `${example}: error over OpenFOAM's`, ours.error / foam.error),
    ...(cavity.dimensions === 3
      ? [atMost(3000, `${example}: bytes a cell`, oursByDefault.bytesPerCell)]
      : []),
  ];
}
