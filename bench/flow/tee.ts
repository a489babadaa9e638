// Times Haloflow against simpleFoam on Gmsh's default tetrahedra: npm run bench:tee
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Option } from 'commander';
import { flowTolerance } from '../../src/physics/flow/defaults.js';
import {
  comparisonOptions,
  countOption,
  runBenchmark,
  type ComparisonOptions,
} from '../support/command.js';
import {
  compareFlow,
  flowTargets,
  formatFlow,
  METHOD,
  TIGHTENING,
  type Contest,
} from './flow-comparison.js';
import { runTimed } from '../support/measure.js';
import { requireOpenFoam } from '../openfoam/installation.js';
import { steadyFlowCase } from '../openfoam/steady-flow.js';
import { inTemporaryFolder, notOnPath, refuseIfMissing } from '../support/system.js';

const GEOMETRY = fileURLToPath(new URL('../../../bench/flow/tee.geo', import.meta.url));
const WATER = { density: 1000, viscosity: 1e-3 };
/** Of both inlets [m/s]. It makes a Reynolds number of 320 in the main pipe. */
const SPEED = 0.032;
const INLETS = { inlet: { velocity: [SPEED, 0, 0] }, branch: { velocity: [0, -SPEED, 0] } };
const RESIDUAL = 1e-5;

interface TeeOptions extends ComparisonOptions {
  micrometres: number;
  relaxation: number;
}

/** Meshes the tee in `folder`, in the one format that both solvers read. */
function teeContest(folder: string, { micrometres, relaxation }: TeeOptions): Contest {
  const [file, example] = [join(folder, 'tee.msh'), join(folder, 'tee.json')];
  const size = ['-setnumber', 'size', String(micrometres / 1000)];
  const inMetres = ['-string', 'Mesh.ScalingFactor = 0.001;'];
  runTimed(['gmsh', GEOMETRY, '-3', ...size, ...inMetres, '-format', 'msh22', '-o', file]);
  const boundaries = { ...INLETS, outlet: { pressure: 0 }, wall: { kind: 'wall' } };
  const settings = { physics: 'incompressible', mesh: { file }, material: WATER, boundaries };
  writeFileSync(example, JSON.stringify(settings));
  return {
    name: 'tee',
    example,
    set: [],
    loosening: 'solver.tolerance=1.5e-5',
    tightening: [`solver.tolerance=${flowTolerance({ solver: {} }) / TIGHTENING}`],
    timesFaster: { loop: 5 },
    runFoam(directory, ranks, isReference) {
      const flow = { nu: WATER.viscosity / WATER.density, patches: boundaries };
      const residual = RESIDUAL / (isReference ? TIGHTENING : 1);
      const foam = steadyFlowCase(directory, flow, { relaxation, residual, maxIterations: 3000 });
      // Gmsh's own order of the cells would waste OpenFOAM's cache.
      const renumbering = 'system/renumberMeshDict';
      foam.write(renumbering, { method: 'CuthillMcKee', writeMaps: 'true' });
      const meshers = [
        ['gmshToFoam', file],
        ['renumberMesh', '-overwrite', '-dict', renumbering],
      ];
      const seconds = foam.solve('simpleFoam', ranks, ['U', 'p'], { meshers });
      const renumbered = foam.readField('U');
      const velocity = new Float64Array(renumbered.length);
      foam
        .readField('origCellID', '0')
        .forEach((cell, k) => velocity.set(renumbered.subarray(3 * k, 3 * k + 3), 3 * cell));
      return { ...seconds, iterations: Number(foam.latestTime()), velocity };
    },
  };
}

await runBenchmark({
  name: 'tee',
  description: "Times Haloflow against simpleFoam on Gmsh's default tetrahedra in a pipe tee.",
  size: countOption('micrometres', 'the size of a cell', 570),
  options: [
    ...comparisonOptions,
    new Option('--relaxation <factor>', "simpleFoam's, of the velocity")
      .argParser(Number)
      .default(0.9),
  ],
  measure(options: TeeOptions) {
    requireOpenFoam('simpleFoam');
    refuseIfMissing(notOnPath(['gmsh']), 'gmsh');
    const { threads, repeats } = options;
    return inTemporaryFolder((folder) => {
      const contest = teeContest(folder, options);
      const comparison = compareFlow(contest, threads, repeats);
      const heading = `Threads or ranks: ${threads}. Median of ${repeats}.`;
      return {
        text: [heading, formatFlow(contest, comparison), METHOD].join('\n\n'),
        targets: flowTargets(contest, comparison),
      };
    });
  },
});
