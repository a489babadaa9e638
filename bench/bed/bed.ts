// Times Haloflow against twoPhaseEulerFoam on its fluidisedBed tutorial: npm run bench:bed
import { mean, sum } from 'd3-array';
import type { MixtureSummary } from '../../src/run/types.js';
import { medians } from '../../src/study/medians.js';
import { formatTable } from '../../src/support/columns.js';
import { comparisonOptions, countOption, runBenchmark } from '../support/command.js';
import { application, bedCase, type BedRun } from '../openfoam/bed.js';
import { requireOpenFoam } from '../openfoam/installation.js';
import { atLeast, atMost } from '../support/report.js';
import { readCellData } from '../support/read-vtu.js';
import { runHaloflow } from '../support/run-haloflow.js';
import { inTemporaryFolder } from '../support/system.js';

const MESH = { across: 30, up: 200, height: 1 };
/** The bed's height is that below which this share of the particles lie, on average. */
const HELD = 0.95;
/** That of both solvers. OpenFOAM is far faster with it than with the tutorial's fixed step. */
const COURANT = 0.5;

const METHOD = `Means are over the second half of the run. Times are for a simulated second.
The mesh, drag, virtual mass, particle pressure, ceiling of 0.62, walls and inflow of air are the same.
Both have compressible air and an energy equation for each phase. Haloflow's particle pressure goes on to a pole at 0.65.
The last column has air of a fixed density and no heat, as the example fluidised-bed does.
OpenFOAM takes three outer iterations in each first-order step, and Haloflow one in each second-order step.
Haloflow writes a state every 0.05 s, and OpenFOAM only the last.`;

/** Of the time loop and of the whole command, for a simulated second [s]. */
type Times = Record<'loop' | 'whole', number>;
/** `drop` is from the lowest layer of cells to the highest [Pa]. */
type Bed = Times & Record<'drop' | 'height', number>;
/** `outlet` is the mean temperature of the air in the top layer of cells, at the end [K]. */
type HotBed = Bed & { outlet: number };

/** From the air that enters to the bed at the start [K]. */
const RANGE = 600 - 300;

function bedOf(times: Times, pressures: readonly number[], fractions: readonly number[]): Bed {
  let [layer, missing] = [0, HELD * sum(fractions)];
  while (missing > fractions[layer]) missing -= fractions[layer++];
  const height = ((layer + missing / fractions[layer]) * MESH.height) / MESH.up;
  return { ...times, drop: pressures[0] - pressures[MESH.up - 1], height };
}

const layerMeans = (values: Float64Array): number[] =>
  Array.from({ length: MESH.up }, (_, k) => mean([...values.subarray(k * MESH.across, (k + 1) * MESH.across)]) ?? NaN);

function runFoam(run: BedRun, ranks: number): HotBed {
  return inTemporaryFolder((folder) => {
    const foam = bedCase(folder, run);
    const names = ['pMean', 'alpha.particlesMean', 'T.air'];
    const { timeLoop, whole } = foam.solve(application, ranks, names, { along: 'y' });
    const [pressures, fractions, temperatures] = names.map((name) => layerMeans(foam.readField(name)));
    const bed = bedOf({ loop: timeLoop / run.end, whole: whole / run.end }, pressures, fractions);
    return { ...bed, outlet: temperatures[MESH.up - 1] };
  });
}

function runOurs(example: string, { end, from }: BedRun, threads: number): HotBed {
  return inTemporaryFolder((folder) => {
  const set = [`time.end=${end}`, `averages.from=${from}`];
  const { summary, seconds, resultPath } = runHaloflow<MixtureSummary>(example, set, threads, folder);
  const { layers = {} } = summary.averages ?? {};
  const times = { loop: summary.seconds.solve / end, whole: seconds / end };
  const temperatures = readCellData(resultPath)['temperature.air'] ?? new Float64Array();
  return { ...bedOf(times, layers.pressure, layers['fraction.particles']), outlet: layerMeans(temperatures)[MESH.up - 1] };
  });
}

await runBenchmark({
  name: 'bed',
  description: 'Times Haloflow against twoPhaseEulerFoam on its fluidisedBed tutorial.',
  size: countOption('milliseconds', 'the time to simulate', 2000),
  options: comparisonOptions,
  measure({
    milliseconds,
    threads,
    repeats,
  }: Record<'milliseconds' | 'threads' | 'repeats', number>) {
    requireOpenFoam(application);
    const run = { end: milliseconds / 1000, from: milliseconds / 2000, courant: COURANT };
    const rounds = Array.from({ length: repeats }, (_, round) => {
      console.error(`Round ${round + 1} of ${repeats}`);
      return { foam: runFoam(run, threads), ours: runOurs('hot-bed', run, threads), cold: runOurs('fluidised-bed', run, threads) };
    });
    const foam = medians(rounds.map((round) => round.foam));
    const ours = medians(rounds.map((round) => round.ours));
    const cold = medians(rounds.map((round) => round.cold));
 const row = (label: string, figure: keyof HotBed, digits: number): string[] => [
      label,
      foam[figure].toFixed(digits),
      ours[figure].toFixed(digits),
      (foam[figure] / ours[figure]).toFixed(2), figure === 'outlet' ? '' : cold[figure].toFixed(digits),
    ];
    const table = formatTable([
      ['', 'OpenFOAM', 'Haloflow', 'Ratio', 'Without heat'],
      row('Pressure drop, Pa', 'drop', 0),
      row('Height, m', 'height', 3), row('Air at the outlet, K', 'outlet', 1),
      row('Loop, s', 'loop', 1),
      row('Whole command, s', 'whole', 1),
    ]);
    return {
      text: `Threads or ranks: ${threads}. Median of ${repeats}.\n\n${table}\n\n${METHOD}`,
      targets: [
        atMost(5, 'Difference in pressure drop, %', 100 * Math.abs(ours.drop / foam.drop - 1)),
        atMost(10, 'Difference in height, %', 100 * Math.abs(ours.height / foam.height - 1)),
        atMost(2, 'Difference in outlet temperature, % of the range', (100 * Math.abs(ours.outlet - foam.outlet)) / RANGE),
        atLeast(7, 'Whole command without heat, times faster', foam.whole / cold.whole),
      ],
    };
  },
});
