// What every rank does in a check: all of a run's set-up, and nothing more.
import type { Case } from '../case/schema.js';
import { errorAgainst } from '../fv/statistics.js';
import type { Decomposition } from '../mesh/decomposition.js';
import { measureQuality, type MeshQuality } from '../mesh/quality.js';
import { Subdomain } from '../mesh/subdomain.js';
import type { Communicator } from '../parallel/communicator.js';
import { setUp } from './set-up.js';

export interface Inspection {
  readonly settings: Case;
  readonly decomposition: Decomposition;
}

export default function inspect(comm: Communicator, inspection: Inspection): MeshQuality {
  const { settings, decomposition } = inspection;
  const subdomain = new Subdomain(comm, decomposition);
  const quality = measureQuality(subdomain);
  const { model } = setUp(subdomain, settings);
  if (model.exact) errorAgainst(model.equation.field, model.exact, settings.time?.end ?? 0);
  return quality;
}
