// Times the SST model against that of simpleFoam and rhoSimpleFoam: npm run bench:turbulence
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Option } from 'commander';
import { flowTolerance } from '#src/physics/flow/defaults';
import type { FoamCase } from '../openfoam/case.js';
import { requireOpenFoam } from '../openfoam/installation.js';
import { steadyFlowCase, type Gas } from '../openfoam/steady-flow.js';
import { describePitzDaily, BEND, describeBend } from '../openfoam/turbulent-meshes.js';
import {
  runBenchmark,
  countOption,
  comparisonOptions,
  type ComparisonOptions,
} from '../support/command.js';
import { inTemporaryFolder } from '../support/system.js';
import {
  TIGHTENING,
  compareFlow,
  formatFlow,
  flowTargets,
  METHOD,
  type Contest,
} from './flow-comparison.js';

const RESIDUAL = 1e-5;

interface TurbulenceOptions extends ComparisonOptions {
  cells: number;
  case?: 'pitzDaily' | 'bend' | 'duct';
  relaxation?: number;
}

interface Problem {
  readonly nu: number;
  readonly speed: number;
  readonly gas?: Gas;
  /** That of the eddies at the inlet, whose intensity is 5% [m]. */
  readonly lengthScale: number;
  /** OpenFOAM's best. */
  readonly relaxation: number;
  readonly turbulenceRelaxation?: number;
  readonly tolerance: number;
  readonly timesFaster: number;
  readonly mostBytesPerCell?: number;
  describeMesh(foam: FoamCase, directory: string, cells: number): void;
}

const PROBLEMS: Record<NonNullable<TurbulenceOptions['case']>, Problem> = {
  pitzDaily: {
    nu: 1e-5,
    speed: 10,
    lengthScale: 0.00254,
    relaxation: 0.97,
    tolerance: 2e-5,
    timesFaster: 5,
    describeMesh: (_, directory) => describePitzDaily(directory, 2),
  },
  bend: {
    nu: 1e-6,
    speed: 4,
    lengthScale: 0.07 * BEND.width,
    relaxation: 0.92,
    turbulenceRelaxation: 0.7, // At 0.9 it never converges.
    tolerance: 2e-4,
    timesFaster: 5,
    mostBytesPerCell: 3500,
    describeMesh: (foam, _, cells) => describeBend(foam, cells),
  },
  // Air in the same bend, at a Mach number of 0.5.
  duct: {
    nu: 1.55e-5,
    speed: 170,
    gas: {
      gasConstant: 287,
      specificHeat: 1004.5,
      viscosity: 1.8e-5,
      conductivity: 0.026,
      temperature: 300,
    },
    lengthScale: 0.07 * BEND.width,
    relaxation: 0.94,
    turbulenceRelaxation: 0.8,
    tolerance: 2e-5,
    timesFaster: 4,
    describeMesh: (foam, _, cells) => describeBend(foam, Math.round(0.6 * cells)),
  },
};

function fluidOf({ nu, gas }: Problem): object {
  if (!gas) return { physics: 'incompressible', material: { density: 1, viscosity: nu } };
  const { gasConstant, specificHeat, viscosity, conductivity } = gas;
  return {
    physics: 'compressible',
    material: { idealGas: { gasConstant }, specificHeat, viscosity, conductivity },
  };
}

/** Makes the mesh in `folder`, from where both solvers read it. */
function contestOf(
  name: string,
  problem: Problem,
  folder: string,
  options: TurbulenceOptions,
): Contest {
  const { nu, speed, gas, lengthScale, tolerance, mostBytesPerCell } = problem;
  const k = 1.5 * (0.05 * speed) ** 2;
  const turbulence = { k, omega: Math.sqrt(k) / (0.09 ** 0.25 * lengthScale) };
  const inlet = { velocity: [speed, 0, 0] };
  const outlet = { pressure: gas ? 1e5 : 0 };
  const flow = { nu, gas, turbulence, patches: { '.*[wW]all.*': {}, inlet, outlet } };
  const { relaxation = problem.relaxation } = options;
  const iterating = { ...problem, relaxation, maxIterations: 3000 };
  const meshed = steadyFlowCase(folder, flow, { ...iterating, residual: RESIDUAL });
  problem.describeMesh(meshed, folder, options.cells);
  meshed.run('blockMesh');

  const example = join(folder, 'case.json');
  const settings = {
    ...fluidOf(problem),
    mesh: { file: folder },
    turbulence: { model: 'kOmegaSST' },
    boundaries: {
      inlet: {
        ...inlet,
        temperature: gas?.temperature,
        turbulence: { intensity: 0.05, lengthScale },
      },
      outlet,
      '*': 'wall',
    },
  };
  writeFileSync(example, JSON.stringify(settings));
  let timedIterations = 0;
  return {
    name,
    example,
    set: [],
    loosening: `solver.tolerance=${tolerance}`,
    tightening: [`solver.tolerance=${flowTolerance({ solver: {} }) / TIGHTENING}`],
    timesFaster: { loop: problem.timesFaster },
    mostBytesPerCell,
    runFoam(directory, ranks, isReference) {
      const residual = RESIDUAL / (isReference ? TIGHTENING : 1);
      // Its residuals may level off before they reach the reference's.
      const maxIterations = isReference ? 2 * timedIterations : iterating.maxIterations;
      const foam = steadyFlowCase(directory, flow, { ...iterating, residual, maxIterations });
      cpSync(join(folder, 'constant/polyMesh'), join(directory, 'constant/polyMesh'), {
        recursive: true,
      });
      const seconds = foam.solve(
        gas ? 'rhoSimpleFoam' : 'simpleFoam',
        ranks,
        ['U', 'p', 'k', 'omega', 'nut', ...(gas ? ['T'] : [])],
        {
          meshers: [],
        },
      );
      const iterations = Number(foam.latestTime());
      if (!isReference) timedIterations = iterations;
      return { ...seconds, iterations, velocity: foam.readField('U') };
    },
  };
}

await runBenchmark({
  name: 'turbulence',
  description:
    "Times the SST model against OpenFOAM's: behind a step, in a bend, and with air at a Mach number of 0.5.",
  size: countOption('cells', 'the cells across the bend', 40),
  options: [
    ...comparisonOptions,
    new Option('--case <name>', 'only this one').choices(Object.keys(PROBLEMS)),
    new Option('--relaxation <factor>', "OpenFOAM's, in place of the best").argParser(Number),
  ],
  measure(options: TurbulenceOptions) {
    requireOpenFoam('simpleFoam');
    const { threads, repeats } = options;
    const results = Object.entries(PROBLEMS)
      .filter(([name]) => name === (options.case ?? name))
      .map(([name, problem]) =>
        inTemporaryFolder((folder) => {
          const contest = contestOf(name, problem, folder, options);
          const comparison = compareFlow(contest, threads, repeats);
          return {
            text: formatFlow(contest, comparison),
            targets: flowTargets(contest, comparison),
          };
        }),
      );
    const heading = `Threads or ranks: ${threads}. Median of ${repeats}.`;
    return {
      text: [heading, ...results.map(({ text }) => text), METHOD].join('\n\n'),
      targets: results.flatMap(({ targets }) => targets),
    };
  },
});
