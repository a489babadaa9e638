// What the benchmarks need from the machine.
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { InputError } from '../../src/support/errors.js';

export const mpiEnvironment = {
  // Containers often have no other user.
  OMPI_ALLOW_RUN_AS_ROOT: '1',
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1',
  // All ranks are on one machine, where shared memory is the fastest transport.
  OMPI_MCA_btl: 'self,vader',
  ...process.env,
};

export function notOnPath(programs: readonly string[]): string[] {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return programs.filter((program) => !folders.some((folder) => existsSync(join(folder, program))));
}

/** If anything is missing, fails and says which packages to install. */
export function refuseIfMissing(missing: readonly string[], packages: string): void {
  if (missing.length === 0) return;
  throw new InputError(
    `The comparison cannot find ${missing.join(', ')}. ` +
      `On Debian or Ubuntu: sudo apt-get install ${packages}`,
  );
}

/** The folder is removed when `work` returns, so `work` must be synchronous. */
export function inTemporaryFolder<Result>(work: (folder: string) => Result): Result {
  const folder = mkdtempSync(join(tmpdir(), 'haloflow-bench-'));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
