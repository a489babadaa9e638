// The serial part of set-up. It has a worker of its own, so that the supervisor never blocks and
// all its scratch memory goes back to the system when it ends.
import type { Case } from '../case/schema.js';
import { decompose, type Decomposition } from '../mesh/decomposition.js';
import { countCells, generateMesh } from '../mesh/generators/generate.js';
import type { Communicator } from '../parallel/communicator.js';
import { planResources, type Resources } from './resources.js';

export interface Request {
  readonly settings: Case;
  readonly threads?: number;
}

export interface Prepared {
  readonly resources: Resources;
  /** Whoever is done with the whole mesh deletes this, so that its memory can be freed. */
  decomposition?: Decomposition;
}

export default function prepare(_comm: Communicator, { settings, threads }: Request): Prepared {
  const resources = planResources(settings, countCells(settings.mesh), threads);
  const mesh = generateMesh(settings.mesh);
  return { resources, decomposition: decompose(mesh, resources.threads, settings.partitioner) };
}
