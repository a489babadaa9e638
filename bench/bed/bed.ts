// Times Haloflow against twoPhaseEulerFoam on its fluidisedBed tutorial: npm run bench:bed
import { join } from 'node:path';
import { mean, range, sum } from 'd3-array';
import { stateFile } from '#src/results/files';
import type { MixtureSummary } from '#src/run/types';
import { medians } from '#src/study/medians';
import { formatTable } from '#src/support/columns';
import { application, bedCase, WRITE_INTERVAL, type BedRun } from '../openfoam/bed.js';
import { requireOpenFoam } from '../openfoam/installation.js';
import { comparisonOptions, countOption, runBenchmark } from '../support/command.js';
import { readCellData } from '../support/read-vtu.js';
import { atLeast, atMost } from '../support/report.js';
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
Both write a state every 0.05 s.`;

/** Of the time loop and of the whole command, for a simulated second [s]. */
type Times = Record<'loop' | 'whole', number>;
/** `drop` is from the lowest layer of cells to the highest [Pa]. */
type Bed = Times & Record<'drop' | 'height', number>;
/** Means over time of the air's temperature in the top layer of cells: by its flow out, and plainly, with any cold backflow [K]. */
type HotBed = Bed & Record<'outlet' | 'top', number>;

/** From the air that enters to the bed at the start [K]. */
const RANGE = 600 - 300;

function bedOf(times: Times, pressures: readonly number[], fractions: readonly number[]): Bed {
  let [layer, missing] = [0, HELD * sum(fractions)];
  while (missing > fractions[layer]) missing -= fractions[layer++];
  const height = ((layer + missing / fractions[layer]) * MESH.height) / MESH.up;
  return { ...times, drop: pressures[0] - pressures[MESH.up - 1], height };
}

const layerMeans = (values: Float64Array): number[] =>
  Array.from(
    { length: MESH.up },
    (_, k) => mean([...values.subarray(k * MESH.across, (k + 1) * MESH.across)]) ?? NaN,
  );

/** `airAt` gives the air's temperature, velocity and the particles' fraction in a written state, by its number. */
function outletOf(
  { from, end }: BedRun,
  airAt: (state: number) => Float64Array[],
): Pick<HotBed, 'outlet' | 'top'> {
  const faces = range(
    Math.round(from / WRITE_INTERVAL),
    Math.round(end / WRITE_INTERVAL) + 1,
  ).flatMap((state) => {
    const [T, u, alpha] = airAt(state);
    return range((MESH.up - 1) * MESH.across, MESH.up * MESH.across).map((P) => ({
      T: T?.[P],
      mass: (Math.max(0, u[3 * P + 1]) * (1 - alpha[P])) / T?.[P],
    }));
  });
  return {
    outlet: sum(faces, ({ T, mass }) => T * mass) / sum(faces, ({ mass }) => mass),
    top: mean(faces, ({ T }) => T) ?? NaN,
  };
}

function runFoam(run: BedRun, ranks: number): HotBed {
  return inTemporaryFolder((folder) => {
    const foam = bedCase(folder, run);
    const [names, ofAir] = [
      ['pMean', 'alpha.particlesMean'],
      ['T.air', 'U.air', 'alpha.particles'],
    ];
    const { timeLoop, whole } = foam.solve(application, ranks, [...names, ...ofAir], {
      along: 'y',
    });
    const [pressures, fractions] = names.map((name) => layerMeans(foam.readField(name)));
    const bed = bedOf({ loop: timeLoop / run.end, whole: whole / run.end }, pressures, fractions);
    return {
      ...bed,
      ...outletOf(run, (state) =>
        ofAir.map((name) => foam.readField(name, String(+(state * WRITE_INTERVAL).toFixed(9)))),
      ),
    };
  });
}

function runOurs(example: string, { end, from }: BedRun, threads: number): HotBed {
  return inTemporaryFolder((folder) => {
    const set = [`time.end=${end}`, `averages.from=${from}`];
    const { summary, seconds } = runHaloflow<MixtureSummary>(example, set, threads, folder);
    const { layers = {} } = summary.averages ?? {};
    const times = { loop: summary.seconds.solve / end, whole: seconds / end };
    const outlet = outletOf({ end, from, courant: COURANT }, (state) => {
      const cells = readCellData(join(folder, stateFile(state)));
      return ['temperature.air', 'velocity.air', 'fraction.particles'].map((name) => cells[name]);
    });
    return { ...bedOf(times, layers.pressure, layers['fraction.particles']), ...outlet };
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
      return {
        foam: runFoam(run, threads),
        ours: runOurs('hot-bed', run, threads),
        cold: runOurs('fluidised-bed', run, threads),
      };
    });
    const foam = medians(rounds.map((round) => round.foam));
    const ours = medians(rounds.map((round) => round.ours));
    const cold = medians(rounds.map((round) => round.cold));
    const row = (label: string, figure: keyof HotBed, digits: number): string[] => [
      label,
      foam[figure].toFixed(digits),
      ours[figure].toFixed(digits),
      (foam[figure] / ours[figure]).toFixed(2),
      Number.isNaN(cold[figure] ?? NaN) ? '' : cold[figure].toFixed(digits),
    ];
    const table = formatTable([
      ['', 'OpenFOAM', 'Haloflow', 'Ratio', 'Without heat'],
      row('Pressure drop, Pa', 'drop', 0),
      row('Height, m', 'height', 3),
      row('Air that leaves, K', 'outlet', 1),
      row('Air at the top, K', 'top', 1),
      row('Loop, s', 'loop', 1),
      row('Whole command, s', 'whole', 1),
    ]);
    return {
      text: `Threads or ranks: ${threads}. Median of ${repeats}.\n\n${table}\n\n${METHOD}`,
      targets: [
        atMost(5, 'Difference in pressure drop, %', 100 * Math.abs(ours.drop / foam.drop - 1)),
        atMost(10, 'Difference in height, %', 100 * Math.abs(ours.height / foam.height - 1)),
        atMost(
          2,
          'Difference in outlet temperature, % of the range',
          (100 * Math.abs(ours.outlet - foam.outlet)) / RANGE,
        ),
        atLeast(7, 'Whole command without heat, times faster', foam.whole / cold.whole),
      ],
    };
  },
});
