// Builds a case's mesh and divides it, without solving on it.
import { buildMesh, partitionMesh } from '../case/build-mesh.js';
import type { Case } from '../case/schema.js';
import { findCellFaces, type CellFaces } from '../mesh/cell-faces.js';
import type { Communicator } from '../parallel/communicator.js';
import { expectCells } from '../run/resources.js';
import type { RankAccount } from '../run/types.js';
import { groupByKey } from '../support/grouping.js';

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

function partsOf(cellFaces: CellFaces, rankOf: Int32Array, parts: number): Part[] {
  const { start: rankStart, members: cells } = groupByKey(rankOf, parts);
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
  const cellFaces = findCellFaces(mesh);
  const divisions = partCounts.map((count) => {
    const start = performance.now();
    const { part } = partitionMesh(
      mesh,
      count,
      settings.partitioner,
      'file' in settings.mesh ? undefined : settings.mesh,
    );
    const seconds = (performance.now() - start) / 1000;
    return { parts: partsOf(cellFaces, part, count), seconds };
  });
  return { cells: mesh.cellCount, dimensions: mesh.dimensions, divisions };
}
