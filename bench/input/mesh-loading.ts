// Times the Gmsh reader against OpenFOAM's gmshToFoam: npm run bench:mesh
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { medians } from '../../src/study/medians.js';
import { formatTable } from '../../src/support/columns.js';
import { formatCount } from '../../src/support/format.js';
import { countOption, runBenchmark, type Findings } from '../support/command.js';
import { runTimed } from '../support/measure.js';
import { FoamCase } from '../openfoam/case.js';
import { environment } from '../openfoam/installation.js';
import { atLeast, atMost } from '../support/report.js';
import { inTemporaryFolder, notOnPath, refuseIfMissing } from '../support/system.js';

const repeats = 3;
const loader = fileURLToPath(new URL('load-gmsh.js', import.meta.url));

type Loading = Record<'cells' | 'reading' | 'process', number>;

/** A cube of about so many tetrahedra, six to a brick, which Gmsh makes in a moment. */
function cubeModel(cells: number): string {
  const nodesAlongEdge = Math.max(1, Math.round(Math.cbrt(cells / 6))) + 1;
  return `SetFactory("OpenCASCADE");
    Box(1) = {0, 0, 0, 1, 1, 1};
    Transfinite Curve{:} = ${nodesAlongEdge}; Transfinite Surface{:}; Transfinite Volume{1};
    Physical Surface("walls") = Surface{:}; Physical Volume("body") = {1};\n`;
}

function makeMesh(cells: number, directory: string, name: string, ...flags: string[]): string {
  const model = join(directory, 'cube.geo');
  const mesh = join(directory, name);
  writeFileSync(model, cubeModel(cells));
  runTimed(['gmsh', model, '-3', ...flags, '-o', mesh]);
  return mesh;
}

function timeHaloflow(cells: number, directory: string): Loading {
  const mesh = makeMesh(cells, directory, 'binary.msh', '-format', 'msh41', '-bin');
  const runs = Array.from({ length: repeats }, (): Loading => {
    const run = runTimed([process.execPath, loader, mesh]);
    const found: { cells: number; seconds: number } = JSON.parse(run.output);
    return { cells: found.cells, reading: found.seconds, process: run.seconds };
  });
  return medians(runs);
}

function timeGmshToFoam(cells: number, directory: string): number {
  const mesh = makeMesh(cells, directory, 'text.msh', '-format', 'msh22');
  const controls = { deltaT: 1, writeInterval: 1, writeFormat: 'binary' };
  new FoamCase(directory).write('system/controlDict', controls);
  return runTimed(['gmshToFoam', mesh], { cwd: directory, env: environment }).seconds;
}

function compare(cells: number, directory: string): Findings {
  const small = timeHaloflow(cells / 10, directory);
  const large = timeHaloflow(cells, directory);
  const peerSeconds = timeGmshToFoam(cells, directory);
  const growth = (10 * (large.reading / large.cells)) / (small.reading / small.cells);
  const targets = [
    atLeast(3, 'Times as fast as gmshToFoam, whole process', peerSeconds / large.process),
    atMost(13, 'Cost of reading ten times the cells', growth),
  ];

  const row = ({ cells, reading, process }: Loading): string[] => [
    'Haloflow, binary MSH 4.1',
    formatCount(cells),
    reading.toFixed(2),
    process.toFixed(2),
  ];
  const table = formatTable([
    ['', 'Tetrahedra', 'Reading [s]', 'Process [s]'],
    row(small),
    row(large),
    ['gmshToFoam, ASCII MSH 2.2', formatCount(large.cells), '', peerSeconds.toFixed(2)],
  ]);
  const text = `A structured cube. Haloflow: median of ${repeats} fresh processes. gmshToFoam: one run.
gmshToFoam reads no binary MSH, so it gets the same mesh as ASCII 2.2.
Its time includes writing a binary polyMesh.

${table}`;
  return { text, targets };
}

await runBenchmark<{ cells: number }>({
  name: 'mesh',
  description: "Times the Gmsh reader against OpenFOAM's gmshToFoam.",
  size: countOption('cells', 'cells in the larger mesh', 1_000_000),
  measure({ cells }) {
    refuseIfMissing(notOnPath(['gmsh', 'gmshToFoam']), 'gmsh openfoam');
    return inTemporaryFolder((folder) => compare(cells, folder));
  },
});
