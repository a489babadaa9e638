import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inWorld } from '../parallel/mpi/world.js';
import { Team } from '../parallel/team.js';
import { withCase, withMesh } from '../run/prepare.js';
import type { Job } from './host-program.js';
import type { ProgramOptions } from './types.js';

const HOST = new URL('host-program.js', import.meta.url);

/** Runs a module's default export on each part of a mesh, and gives what its first thread returns. */
export function runProgram<Result = unknown, Input = unknown>(
  module: URL | string,
  { mesh, input, mpi, threads, signal }: ProgramOptions<Input>,
): Promise<Result> {
  const { href } =
    typeof module === 'string' && !module.startsWith('file:')
      ? pathToFileURL(resolve(module))
      : new URL(module);
  // The mesh is checked, made and divided as that of a steady solve is.
  const settings = {
    physics: 'conduction',
    mesh,
    material: { conductivity: 1 },
    boundaries: {},
  } as const;
  return inWorld(mpi, (launch) => {
    const options = { threads, signal, launch };
    const hire = (size: number): Team<Job, Result> => new Team(HOST, { size, launch });
    return withCase(settings, options, (loaded) =>
      withMesh(loaded, options, hire, async ({ order }, team) => {
        const [result] = await team.run({ href, input, order }, { signal });
        return result;
      }),
    );
  });
}
