import type { Graph } from '../../partition/graph.js';
import { partitionGraph, type Partitioner } from '../../partition/partition.js';
import { sharedArray } from '../support/shared-array.js';
import { findCellFaces, type CellFaces, type Mesh } from './mesh.js';

/** A whole mesh and its division among ranks: all that they need to cut out their subdomains. */
export interface Decomposition {
  readonly mesh: Mesh;
  readonly cellFaces: CellFaces;
  readonly rankOf: Int32Array;
  /** Rank r owns `cells[rankStart[r]]` up to `cells[rankStart[r + 1]]`, in ascending order. */
  readonly rankStart: Int32Array;
  readonly cells: Int32Array;
  /** Each cell's place in its rank's list. */
  readonly placeOf: Int32Array;
  readonly partitioner: Partitioner;
  /** Why the partitioner is not the one asked for. */
  readonly notice?: string;
}

function cellGraph({ cellCount, owner, neighbour }: Mesh, cellFaces: CellFaces): Graph {
  const start = new Int32Array(cellCount + 1);
  const adjacent = new Int32Array(2 * neighbour.length);
  for (let cell = 0, filled = 0; cell < cellCount; cell++) {
    for (let k = cellFaces.start[cell]; k < cellFaces.start[cell + 1]; k++) {
      const face = cellFaces.faces[k];
      if (face < neighbour.length) adjacent[filled++] = owner[face] + neighbour[face] - cell;
    }
    start[cell + 1] = filled;
  }
  return { start, adjacent };
}

/** The mean of one corner of each face: close enough to the centre for bisection. */
function roughCentres(mesh: Mesh, { start, faces }: CellFaces): Float64Array {
  const centres = new Float64Array(3 * mesh.cellCount);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const weight = 1 / (start[cell + 1] - start[cell]);
    for (let k = start[cell]; k < start[cell + 1]; k++) {
      const point = mesh.facePoints[mesh.faceStart[faces[k]]];
      for (let axis = 0; axis < mesh.dimensions; axis++) {
        centres[3 * cell + axis] += weight * mesh.points[3 * point + axis];
      }
    }
  }
  return centres;
}

/** Needs `ranks` ≤ cells. */
export function decompose(mesh: Mesh, ranks: number, partitioner: Partitioner): Decomposition {
  const { cellCount } = mesh;
  const cellFaces = findCellFaces(mesh);
  const { part, ...method } = partitionGraph(cellGraph(mesh, cellFaces), ranks, {
    partitioner,
    coordinates: () => roughCentres(mesh, cellFaces),
  });

  const rankOf = sharedArray(Int32Array, cellCount);
  rankOf.set(part);
  const placeOf = sharedArray(Int32Array, cellCount);
  const rankStart = new Int32Array(ranks + 1);
  for (let cell = 0; cell < cellCount; cell++) placeOf[cell] = rankStart[part[cell] + 1]++;
  for (let rank = 0; rank < ranks; rank++) rankStart[rank + 1] += rankStart[rank];
  const cells = sharedArray(Int32Array, cellCount);
  for (let cell = 0; cell < cellCount; cell++) cells[rankStart[part[cell]] + placeOf[cell]] = cell;
  return { mesh, cellFaces, rankOf, rankStart, cells, placeOf, ...method };
}
