// What every rank does in a check: all of a run's set-up, and nothing more.
import type { Case } from '../case/schema.js';
import type { Decomposition } from '../mesh/decomposition.js';
import { measureQuality, type MeshQuality } from '../mesh/quality.js';
import type { Communicator } from '../parallel/communicator.js';
import { loadPhysics } from '../physics/table.js';
import { setUp, shareOf } from './set-up.js';

export { prelude } from './prelude.js';

export interface Inspection {
  readonly settings: Case;
  readonly decomposition: Decomposition;
}

export default async function inspect(
  comm: Communicator,
  inspection: Inspection,
): Promise<MeshQuality> {
  const { settings, decomposition } = inspection;
  const physics = await loadPhysics(settings);
  const share = shareOf(comm, decomposition, physics, settings);
  const quality = measureQuality(share.mesh);
  setUp(share, physics, settings).model.checkValues(settings.time?.end ?? 0);
  return quality;
}
