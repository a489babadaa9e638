// What every rank does for a user's program.
import { buildPiece, type MeshOrder } from '../case/build-mesh.js';
import type { Communicator } from '../parallel/communicator.js';
import { InputError } from '../support/errors.js';
import { MeshDomain } from './domain.js';
import type { Program } from './types.js';

export interface Job {
  readonly href: string;
  readonly input: unknown;
  readonly order: MeshOrder;
}

export default async function host(
  comm: Communicator,
  { href, input, order }: Job,
): Promise<unknown> {
  const { default: program }: { default?: Program<unknown, unknown> } = await import(href).catch(
    (error: Error) => {
      throw new InputError(`Cannot load the program ${href}: ${error.message}`);
    },
  );
  if (typeof program !== 'function')
    throw new InputError(`${href} has no function as its default export. Export the program so.`);
  const domain = new MeshDomain(buildPiece(comm, order).piece);
  const result = await program(domain, input);
  // A rank that is done would otherwise leave the others waiting in their next collective call.
  domain.keepStep('return');
  return result;
}
