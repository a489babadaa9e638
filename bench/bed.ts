// Times Haloflow against twoPhaseEulerFoam on its fluidisedBed tutorial: npm run bench:bed
import type { MixtureSummary } from '../src/run/types.js';
import { mean, sum } from '../src/study/statistics.js';
import { formatTable } from '../src/support/columns.js';
import { countOption, runBenchmark } from './command.js';
import { application, bedCase, type BedRun } from './openfoam/bed.js';
import { requireOpenFoam } from './openfoam/installation.js';
import { atLeast, atMost } from './report.js';
import { timeHaloflow } from './run-haloflow.js';
import { inTemporaryFolder } from './system.js';

const MESH = { across: 30, up: 200, height: 1 };
/** The bed's height is that below which this share of the particles lie, on average. */
const HELD = 0.95;
/** Haloflow's own, which OpenFOAM is also given a turn at. */
const COURANT = 0.5;

const METHOD = `Means are over the second half of the run. Times are of the whole command, for a simulated second.
The mesh, drag, virtual mass, particle pressure, ceiling of 0.62, walls and mass flow of air are the same.
What differs: OpenFOAM's air is compressible, and it solves an energy equation for each phase. Haloflow's
air has the density that the bed's 600 K gives it, and its particle pressure goes on to a pole at 0.65.
OpenFOAM takes three outer iterations in each first-order step, and Haloflow one in each second-order step.
Haloflow writes a state every 0.05 s, and OpenFOAM only the last.`;

interface Bed {
  readonly seconds: number;
  /** From the lowest layer of cells to the highest [Pa]. */
  readonly drop: number;
  readonly height: number;
}

function bedOf(seconds: number, pressures: readonly number[], fractions: readonly number[]): Bed {
  let [layer, missing] = [0, HELD * sum(fractions)];
  while (missing > fractions[layer]) missing -= fractions[layer++];
  const height = ((layer + missing / fractions[layer]) * MESH.height) / MESH.up;
  return { seconds, drop: pressures[0] - pressures[MESH.up - 1], height };
}

function runFoam(run: BedRun, ranks: number): Bed {
  return inTemporaryFolder((folder) => {
    const foam = bedCase(folder, run);
    const names = ['pMean', 'alpha.particlesMean'];
    const { whole } = foam.solve(application, ranks, names, 'y');
    const [pressures, fractions] = names.map((name) => {
      const values = foam.readField(name);
      return Array.from({ length: MESH.up }, (_, k) =>
        mean([...values.subarray(k * MESH.across, (k + 1) * MESH.across)]),
      );
    });
    return bedOf(whole / run.end, pressures, fractions);
  });
}

function runOurs({ end, from }: BedRun, threads: number): Bed {
  const set = [`time.end=${end}`, `averages.from=${from}`];
  const { summary, seconds } = timeHaloflow<MixtureSummary>('fluidised-bed', set, threads);
  const { layers = {} } = summary.averages ?? {};
  return bedOf(seconds / end, layers.pressure, layers['fraction.particles']);
}

await runBenchmark({
  name: 'bed',
  description: 'Times Haloflow against twoPhaseEulerFoam on its fluidisedBed tutorial.',
  size: countOption('milliseconds', 'the time to simulate', 2000),
  options: [countOption('threads', "Haloflow's threads and the peer's ranks", 2)],
  measure({ milliseconds, threads }: { milliseconds: number; threads: number }) {
    requireOpenFoam(application);
    const run = { end: milliseconds / 1000, from: milliseconds / 2000 };
    const adaptive = runFoam({ ...run, courant: COURANT }, threads);
    const ours = runOurs(run, threads);
    const shipped = runFoam(run, threads);
    const beds = {
      'OpenFOAM, as shipped': shipped,
      [`OpenFOAM, Courant ${COURANT}`]: adaptive,
      Haloflow: ours,
    };
    const rows = Object.entries(beds).map(([name, { seconds, drop, height }]) => [
      name,
      drop.toFixed(0),
      height.toFixed(3),
      seconds.toFixed(1),
      (seconds / ours.seconds).toFixed(2),
    ]);
    const table = formatTable([
      ['', 'Pressure drop, Pa', 'Height, m', 'Time, s', 'Ratio'],
      ...rows,
    ]);
    return {
      text: `Threads or ranks: ${threads}.\n\n${table}\n\n${METHOD}`,
      targets: [
        atMost(5, 'Difference in pressure drop, %', 100 * Math.abs(ours.drop / shipped.drop - 1)),
        atMost(10, 'Difference in height, %', 100 * Math.abs(ours.height / shipped.height - 1)),
        atLeast(4, 'Times faster than as shipped', shipped.seconds / ours.seconds),
      ],
    };
  },
});
