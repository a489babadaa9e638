// Sets Haloflow and OpenFOAM the same flow, and compares their times at equal or better accuracy.
import type { FlowSummary } from '../../src/run/types.js';
import { medians } from '../../src/study/medians.js';
import { formatTable } from '../../src/support/columns.js';
import type { FoamSeconds } from '../openfoam/case.js';
import { readCellData } from '../support/read-vtu.js';
import { atLeast, atMost, type Target } from '../support/report.js';
import { runHaloflow } from '../support/run-haloflow.js';
import { inTemporaryFolder } from '../support/system.js';

/** A reference run has tolerances this much smaller, and half the step. */
export const TIGHTENING = 100;

export const METHOD = `The error is the RMS distance in velocity from the same solver's reference run,
which has tolerances ${TIGHTENING} times smaller and half the step. Each ratio is to Haloflow's looser run.
The loop counts all iterations or steps, but neither starting up nor writing, on both sides.
Haloflow's start-up includes the potential flow that is its first guess.
The whole command goes from the description of the mesh to one merged result, on both sides.`;

export interface FoamFlow extends FoamSeconds {
  readonly iterations: number;
  /** In the order of Haloflow's cells. */
  readonly velocity: Float64Array;
}

export interface Contest {
  readonly name: string;
  /** Haloflow's case, as an example's name or a file, and the changes to it. */
  readonly example: string;
  readonly set: readonly string[];
  /** What brings Haloflow's error nearer to OpenFOAM's, from below. */
  readonly loosening: string;
  /** What makes Haloflow's reference run. */
  readonly tightening: readonly string[];
  /** The targets for the loop and the whole command, and for the memory. */
  readonly timesFaster: { readonly loop: number; readonly whole?: number };
  readonly mostBytesPerCell?: number;
  runFoam(folder: string, ranks: number, isReference: boolean): FoamFlow;
}

type Costs = Record<'loop' | 'whole' | 'iterations', number>;
type Run<Figures> = { figures: Figures; velocity: Float64Array };
type OurCosts = Costs & { bytesPerCell: number };

export interface FlowComparison {
  foam: Costs & { error: number };
  ours: OurCosts & { error: number };
  oursByDefault: OurCosts & { error: number };
  /** Between the two solvers' reference runs. */
  disagreement: number;
}

/** Medians. The solvers take turns, so that a change in the machine's load meets them both. */
export function compareFlow(contest: Contest, threads: number, repeats: number): FlowComparison {
  const rounds = Array.from({ length: repeats }, (_, round) => {
    console.error(`${contest.name}: round ${round + 1} of ${repeats}`);
    return {
      foam: runFoam(contest, threads, false),
      ours: runOurs(contest, threads, [contest.loosening]),
      oursByDefault: runOurs(contest, threads, []),
    };
  });

  console.error(`${contest.name}: reference runs`);
  const reference = {
    foam: runFoam(contest, threads, true).velocity,
    ours: runOurs(contest, threads, contest.tightening).velocity,
  };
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

function sumUp<Figure extends string>(
  runs: readonly Run<Record<Figure, number>>[],
  reference: Float64Array,
): Record<Figure, number> & { error: number } {
  const error = distance(runs[0].velocity, reference);
  return { ...medians(runs.map(({ figures }) => figures)), error };
}

function runFoam(contest: Contest, ranks: number, isReference: boolean): Run<Costs> {
  const { timeLoop, whole, iterations, velocity } = inTemporaryFolder((folder) =>
    contest.runFoam(folder, ranks, isReference),
  );
  return { figures: { loop: timeLoop, whole, iterations }, velocity };
}

function runOurs(
  { example, set }: Contest,
  threads: number,
  more: readonly string[],
): Run<OurCosts> {
  return inTemporaryFolder((folder) => {
    const run = runHaloflow<FlowSummary>(example, [...set, ...more], threads, folder);
    const { iterations = 0, peakMemoryBytes, cells, seconds } = run.summary;
    const bytesPerCell = peakMemoryBytes / cells;
    return {
      figures: { loop: seconds.solve, whole: run.seconds, iterations, bytesPerCell },
      velocity: readCellData(run.resultPath).velocity,
    };
  });
}

/** The root mean square of the difference in velocity. */
function distance(a: Float64Array, b: Float64Array): number {
  return Math.sqrt(a.reduce((sum, value, k) => sum + (value - b[k]) ** 2, 0) / (a.length / 3));
}

export function formatFlow(
  { name, loosening }: Contest,
  { foam, ours, oursByDefault, disagreement }: FlowComparison,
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
    [name, 'OpenFOAM', 'Haloflow, default', loosening, 'Ratio'],
    row('Outer iterations', 'iterations', String),
    row('Loop, s', 'loop', (value) => value.toFixed(2)),
    row('Whole command, s', 'whole', (value) => value.toFixed(2)),
    row('Error, m/s', 'error', (value) => value.toExponential(1)),
  ]);
  return `${table}\nThe two reference runs differ by ${disagreement.toExponential(1)} m/s.`;
}

export function flowTargets(
  { name, timesFaster: { loop, whole }, mostBytesPerCell }: Contest,
  { foam, ours, oursByDefault }: FlowComparison,
): Target[] {
  const targets = [
    atMost(1, `${name}: error over OpenFOAM's`, ours.error / foam.error),
    atLeast(loop, `${name}: loop, times faster`, foam.loop / ours.loop),
  ];
  if (whole)
    targets.push(atLeast(whole, `${name}: whole command, times faster`, foam.whole / ours.whole));
  if (mostBytesPerCell)
    targets.push(atMost(mostBytesPerCell, `${name}: bytes a cell`, oursByDefault.bytesPerCell));
  return targets;
}
