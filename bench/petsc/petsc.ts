// Times Haloflow's linear solver against PETSc's on the steady sphere's matrix: npm run bench:petsc
import { solve } from '../../src/index.js';
import { medians } from '../../src/study/medians.js';
import { formatTable } from '../../src/support/columns.js';
import { HaloflowError } from '../../src/support/errors.js';
import {
  comparisonOptions,
  describeComparison,
  runBenchmark,
  sphereSize,
} from '../support/command.js';
import type { ComparisonOptions, Findings } from '../support/command.js';
import { joinRows, trueResidual, type SystemRows } from './linear-system.js';
import { petscPreconditioners } from './preconditioners.js';
import { requirePetsc, solveWithPetsc, type TimedSolution } from './run.js';
import { atLeast } from '../support/report.js';
import { runOnSphere } from '../support/sphere-equation.js';

const tolerance = 1e-8;
const assembler = new URL('linear-system-program.js', import.meta.url);

type Figures = Record<'iterations' | 'setup' | 'solve' | 'total' | 'residual', number>;

interface Contender {
  name: string;
  run(): TimedSolution | Promise<TimedSolution>;
}

/** Medians. The solvers take turns, so that a change in the machine's load meets them all. */
async function race(
  contenders: readonly Contender[],
  system: SystemRows,
  repeats: number,
): Promise<Figures[]> {
  const runs = contenders.map((): Figures[] => []);
  for (let round = 1; round <= repeats; round++) {
    console.error(`Round ${round} of ${repeats}`);
    for (const [k, { name, run }] of contenders.entries()) {
      const { x, iterations, seconds } = await run();
      const residual = trueResidual(system, x);
      // The residual that a solver updates may drift a little from the true one.
      if (!(residual <= 1.01 * tolerance)) {
        throw new HaloflowError(`${name} left a true residual of ${residual}, above ${tolerance}.`);
      }
      const { setup, solve } = seconds;
      runs[k].push({ iterations, setup, solve, total: setup + solve, residual });
    }
  }
  return runs.map(medians);
}

async function measure(options: ComparisonOptions): Promise<Findings> {
  requirePetsc();
  const { threads, repeats } = options;
  const parts = await runOnSphere<SystemRows>(assembler, options);
  const system = joinRows(parts);
  const { b, ...triplets } = system;
  const contenders: Contender[] = [
    {
      name: 'Haloflow',
      run: () => solve({ size: b.length, ...triplets }, b, { threads, tolerance }),
    },
    ...Object.entries(petscPreconditioners).map(([name, preconditioner]) => ({
      name: `PETSc, ${name}`,
      run: () => solveWithPetsc(parts, preconditioner, tolerance),
    })),
  ];

  const results = await race(contenders, system, repeats);
  const [ours, ...theirs] = results;
  const table = formatTable([
    ['', 'Iterations', 'Set-up, s', 'Solve, s', 'Both, s', 'Ratio', 'True residual'],
    ...results.map(({ iterations, setup, solve, total, residual }, k) => [
      contenders[k].name,
      String(iterations),
      ...[setup, solve, total, total / ours.total].map((value) => value.toFixed(2)),
      residual.toExponential(1),
    ]),
  ]);
  const text = `${describeComparison(options)}

${table}

Each solves the two-point system from zero to a relative residual of ${tolerance}.
PETSc uses conjugate gradients, with the rows in the order of Haloflow's METIS partition.
Both sides count the preconditioner's set-up and the solve, but not reading or partitioning.`;
  const best = Math.min(...theirs.map(({ total }) => total));
  return { text, targets: [atLeast(1.5, "Times as fast as PETSc's best", best / ours.total)] };
}

await runBenchmark({
  name: 'petsc',
  description: "Times Haloflow's linear solver against PETSc's on the steady sphere's matrix.",
  size: sphereSize,
  options: comparisonOptions,
  measure,
});
