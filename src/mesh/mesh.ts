import { sharedArray } from '../support/shared-array.js';

/** A named run of boundary faces. */
export interface Patch {
  readonly name: string;
  /** An `empty` patch closes a 1D or 2D mesh: nothing crosses it, and it takes no condition. */
  readonly kind: 'boundary' | 'empty';
  readonly start: number;
  readonly count: number;
}

/**
 * A polyhedral mesh, in shared arrays. Inner faces come first, then each patch's faces in turn.
 * A face's points run anticlockwise seen from outside its owner, and owner < neighbour.
 * A 1D or 2D mesh has the same 3D cells, 1 m thick and centred on 0 in each unused direction.
 */
export interface Mesh {
  readonly dimensions: 1 | 2 | 3;
  readonly cellCount: number;
  /** x, y, z of each point [m]. */
  readonly points: Float64Array;
  /** Face f has the points `facePoints[faceStart[f]]` up to `facePoints[faceStart[f + 1]]`. */
  readonly faceStart: Int32Array;
  readonly facePoints: Int32Array;
  /** One for every face. */
  readonly owner: Int32Array;
  /** One for every inner face. */
  readonly neighbour: Int32Array;
  readonly patches: readonly Patch[];
}

/** Cell c has the faces `faces[start[c]]` up to `faces[start[c + 1]]`, in ascending order. */
export interface CellFaces {
  readonly start: Int32Array;
  readonly faces: Int32Array;
}

export function findCellFaces({ cellCount, owner, neighbour }: Mesh): CellFaces {
  const start = sharedArray(Int32Array, cellCount + 1);
  for (let f = 0; f < owner.length; f++) start[owner[f]]++;
  for (let f = 0; f < neighbour.length; f++) start[neighbour[f]]++;
  for (let c = 0; c < cellCount; c++) start[c + 1] += start[c];

  // Each list fills from its end, which leaves `start` at its beginning.
  const faces = sharedArray(Int32Array, start[cellCount]);
  for (let f = owner.length - 1; f >= 0; f--) {
    faces[--start[owner[f]]] = f;
    if (f < neighbour.length) faces[--start[neighbour[f]]] = f;
  }
  return { start, faces };
}
