// Builds a case's mesh and divides it, without solving on it.
import { buildMesh } from '../case/build-mesh.js';
import type { Case } from '../case/schema.js';
import { decompose, type Decomposition } from '../mesh/decomposition.js';
import type { Communicator } from '../parallel/communicator.js';
import { expectCells } from '../run/resources.js';
import type { RankAccount } from '../run/types.js';

export interface SurveyRequest {
  readonly settings: Case;
  readonly directory: string;
  readonly partCounts: readonly number[];
}

export type Part = Pick<RankAccount, 'cells' | 'haloCells' | 'neighbours'>;

export interface Division {
  readonly parts: readonly Part[];
  /** What it took to find. */
  readonly seconds: number;
}

export interface MeshSurvey {
  readonly cells: number;
  readonly dimensions: number;
  readonly divisions: readonly Division[];
}

function partsOf({ cellFaces, rankOf, rankStart, cells }: Decomposition): Part[] {
  return Array.from(rankStart.subarray(1), (end, rank) => {
    const halo = new Set<number>();
    for (const cell of cells.subarray(rankStart[rank], end)) {
      for (let k = cellFaces.start[cell]; k < cellFaces.start[cell + 1]; k++) {
        const other = cellFaces.adjacent[k];
        if (rankOf[other] !== rank) halo.add(other);
      }
    }
    const neighbours = new Set(Array.from(halo, (cell) => rankOf[cell])).size;
    return { cells: end - rankStart[rank], haloCells: halo.size, neighbours };
  });
}

export default function survey(_comm: Communicator, request: SurveyRequest): MeshSurvey {
  const { settings, directory, partCounts } = request;
  const mesh = buildMesh(settings.mesh, directory, {
    notice: () => {}, // Each run gives them.
    expectCells: (cells) => expectCells(settings, cells),
  });
  const divisions = partCounts.map((count) => {
    const start = performance.now();
    const decomposition = decompose(mesh, count, settings.partitioner);
    const seconds = (performance.now() - start) / 1000;
    return { parts: partsOf(decomposition), seconds };
  });
  return { cells: mesh.cellCount, dimensions: mesh.dimensions, divisions };
}
