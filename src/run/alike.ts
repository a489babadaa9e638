import type { Communicator } from '../parallel/communicator.js';
import { checksumOf } from '../support/checksum.js';
import { InputError } from '../support/errors.js';

/** Each process reads the case and any mesh file for itself, and they must agree. Collective. */
export function checkAlike(comm: Communicator, settings: object, fingerprint: number): void {
  const checksum = checksumOf([Buffer.from(JSON.stringify([settings, fingerprint]))]);
  if (comm.max(checksum) === comm.min(checksum)) return;
  throw new InputError(
    'The processes differ in their case, mesh or partition. Give every machine the same files, ' +
      'options and installation of Haloflow.',
  );
}
