import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { SystemRows } from './linear-system.js';
import { runTimed } from '../support/measure.js';
import {
  inTemporaryFolder,
  mpiEnvironment,
  notOnPath,
  refuseIfMissing,
} from '../support/system.js';

export interface TimedSolution {
  x: ArrayLike<number>;
  iterations: number;
  seconds: { setup: number; solve: number };
}

/** Debian's packages are for its own interpreter, which may not be the first on the PATH. */
const python = '/usr/bin/python3';
const driver = fileURLToPath(new URL('../../../bench/petsc/solve.py', import.meta.url));
const env = {
  PYTHONPATH: debianModuleFolders().join(delimiter),
  // A rank gets one core, so its libraries' own threads would only fight over it.
  OMP_NUM_THREADS: '1',
  OPENBLAS_NUM_THREADS: '1',
  ...mpiEnvironment,
};

/** Debian keeps petsc4py beside each build of PETSc, where Python does not look. */
function debianModuleFolders(): string[] {
  const inside = (folder: string): string[] =>
    existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : [];
  return inside('/usr/lib/petscdir')
    .flatMap(inside)
    .filter((build) => build.endsWith('-real'))
    .map((build) => join(build, 'lib/python3/dist-packages'));
}

export function requirePetsc(): void {
  const missing = notOnPath(['mpirun']);
  const probe = spawnSync(python, ['-c', 'import numpy, petsc4py'], { env });
  if (probe.status !== 0) missing.push('petsc4py');
  refuseIfMissing(missing, 'python3-petsc4py-real openmpi-bin');
}

/** Solves by conjugate gradients, on one rank for each part. */
export function solveWithPetsc(
  parts: readonly SystemRows[],
  preconditioner: string,
  tolerance: number,
): TimedSolution {
  return inTemporaryFolder((folder) => {
    parts.forEach((part, rank) => {
      for (const [name, array] of Object.entries(part))
        writeFileSync(join(folder, `${rank}.${name}`), array);
    });
    const options = `-ksp_type cg -ksp_norm_type unpreconditioned -ksp_rtol ${tolerance} ${preconditioner}`;
    const command = ['mpirun', '-np', String(parts.length), python, driver, ...options.split(' ')];
    const { output } = runTimed(command, { cwd: folder, env });

    const { iterations, ...seconds }: Record<'iterations' | 'setup' | 'solve', number> =
      JSON.parse(output);
    const bytes = Buffer.concat(parts.map((_, rank) => readFileSync(join(folder, `${rank}.x`))));
    return { x: new Float64Array(new Uint8Array(bytes).buffer), iterations, seconds };
  });
}
