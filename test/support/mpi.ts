import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { mpiEnvironment } from '#bench/support/system';
import { ROOT } from './running.js';
import { testNeeding } from './system.js';

export const HALOFLOW = [process.execPath, join(ROOT, 'dist/src/cli/main.js')];
/** CI runs these tests again with conda-forge's Open MPI 5. */
export const OPEN_MPI = [
  process.env.HALOFLOW_OPEN_MPI ?? 'mpirun.openmpi',
  '--oversubscribe',
  '--bind-to',
  'none',
  '-np',
];
export const MPICH = ['mpirun.mpich', '-np'];

export const testWithOpenMpi = testNeeding('Open MPI', [OPEN_MPI[0], '--version']);
export const testWithMpich = testNeeding('MPICH', ['mpirun.mpich', '--version']);

/** `finished` gives the exit status and the output. */
export function launch([program, ...words], options = {}) {
  let child;
  const finished = new Promise((resolve) => {
    const settings = { env: mpiEnvironment, timeout: 100_000, ...options };
    child = execFile(program, words.map(String), settings, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });
  return { child, finished };
}
