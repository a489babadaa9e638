import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { testNeeding } from './system.js';

const SCRIPT = fileURLToPath(new URL('read-with-vtk.py', import.meta.url));
// Debian installs VTK for its own Python, which need not be the first on the path. CI runs
// these tests again with conda-forge's.
const PYTHON = process.env.HALOFLOW_VTK_PYTHON ?? '/usr/bin/python3';

export const testWithVtk = testNeeding('python3-vtk9', [
  PYTHON,
  '-c',
  'import vtkmodules.vtkIOXML',
]);

/**
 * What VTK finds in a VTU file: `time`, `pointCount`, `cellData` by name, and for each cell its
 * entry in `types`, `volumes` and `vertexMeans`. Any warning from VTK is an error.
 */
export function readWithVtk(path) {
  const run = spawnSync(PYTHON, [SCRIPT, path], { encoding: 'utf8', maxBuffer: Infinity });
  if (run.status !== 0 || run.stderr) throw new Error(`VTK objects to ${path}:\n${run.stderr}`);
  return JSON.parse(run.stdout);
}
