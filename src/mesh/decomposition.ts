import { partitionGraph, type Partitioner } from '../../partition/partition.js';
import { ALONE, type Crew } from '../support/crew.js';
import { groupByKey, placesIn, type Groups } from '../support/grouping.js';
import { sharedJoin } from '../support/shared-array.js';
import { findCellFaces, type CellFaces } from './cell-faces.js';
import type { Mesh } from './mesh.js';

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
  /** The places in the zones' lists of cells, end to end, grouped by rank. */
  readonly zoneEntries: Groups;
  readonly partitioner: Partitioner;
  /** Why the partitioner is not the one asked for. */
  readonly notice?: string;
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

/** Needs `ranks` ≤ cells. The result does not depend on the crew. */
export function decompose(
  mesh: Mesh,
  ranks: number,
  partitioner: Partitioner,
  crew: Crew = ALONE,
): Decomposition {
  const cellFaces = findCellFaces(mesh, crew);
  const { part: rankOf, ...method } = partitionGraph(cellFaces, ranks, {
    partitioner,
    coordinates: () => roughCentres(mesh, cellFaces),
    grids: mesh.grids,
    crew,
  });

  const byRank = groupByKey(rankOf, ranks, crew);
  const placeOf = placesIn(byRank, rankOf, crew);
  const { start: rankStart, members: cells } = byRank;
  const owners = crew.share(() => {
    const entries = sharedJoin((mesh.zones ?? []).map((zone) => zone.cells));
    for (let k = 0; k < entries.length; k++) entries[k] = rankOf[entries[k]];
    return entries;
  });
  const zoneEntries = groupByKey(owners, ranks, crew);
  return { mesh, cellFaces, rankOf, rankStart, cells, placeOf, zoneEntries, ...method };
}
