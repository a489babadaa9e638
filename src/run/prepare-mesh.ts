import { buildMesh } from '../case/build-mesh.js';
import type { Case } from '../case/schema.js';
import type { MeshReading } from '../formats/mesh-reading.js';
import { decompose, type Decomposition } from '../mesh/decomposition.js';
import { countCells } from '../mesh/generators/generate.js';
import type { Crew } from '../support/crew.js';
import { expectCells, planResources, type Demand, type Resources } from './resources.js';

export interface Request {
  readonly settings: Case;
  /** Where a mesh file is looked for. */
  readonly directory: string;
  readonly demand: Demand;
}

export interface Prepared {
  readonly resources: Resources;
  /** From the reading of the mesh. */
  readonly notices: readonly string[];
  readonly dividedSeconds?: number;
  /** Whoever is done with the whole mesh deletes this, so that its memory can be freed. */
  decomposition?: Decomposition;
}

/** Makes and partitions the mesh. It announces the run's thread count as soon as that is known. */
export function prepareMesh(
  crew: Crew,
  { settings, directory, demand }: Request,
  announce: (threads: number) => void,
): Prepared {
  const settle = (cells: number): Resources =>
    crew.share(() => {
      const resources = planResources(settings, cells, demand);
      announce(resources.threads);
      return resources;
    });

  const foreseen = 'file' in settings.mesh ? undefined : settle(countCells(settings.mesh));
  const notices: string[] = [];
  const reading: MeshReading = {
    notice: (message) => notices.push(message),
    expectCells: (cells) => expectCells(settings, cells, demand),
  };
  const mesh = buildMesh(settings.mesh, directory, reading, crew);
  const resources = foreseen ?? settle(mesh.cellCount);
  const ranks = resources.threads * (demand.processes ?? 1);
  const decomposition = decompose(mesh, ranks, settings.partitioner, crew);
  return { resources, notices, decomposition };
}
