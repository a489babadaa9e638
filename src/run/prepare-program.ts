// The serial part of set-up. It has a worker of its own, so that the supervisor never blocks and
// all its scratch memory goes back to the system when it ends.
import { buildMesh } from '../case/build-mesh.js';
import type { Case } from '../case/schema.js';
import { decompose, type Decomposition } from '../mesh/decomposition.js';
import type { Communicator } from '../parallel/communicator.js';
import { planResources, type Resources } from './resources.js';

export interface Request {
  readonly settings: Case;
  /** Where a mesh file is looked for. */
  readonly directory: string;
  readonly threads?: number;
}

export interface Prepared {
  readonly resources: Resources;
  /** From the reading of the mesh. */
  readonly notices: readonly string[];
  /** Whoever is done with the whole mesh deletes this, so that its memory can be freed. */
  decomposition?: Decomposition;
}

export default function prepare(_comm: Communicator, request: Request): Prepared {
  const { settings, directory, threads } = request;
  const notices: string[] = [];
  const mesh = buildMesh(settings.mesh, directory, {
    notice: (message) => notices.push(message),
    expectCells: (cells) => planResources(settings, cells, threads),
  });
  const resources = planResources(settings, mesh.cellCount, threads);
  const decomposition = decompose(mesh, resources.threads, settings.partitioner);
  return { resources, notices, decomposition };
}
