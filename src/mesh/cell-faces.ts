import type { Mesh } from './mesh.js';
import { allocatorOf } from './piece.js';

/**
 * Cell c has the faces `faces[start[c]]` up to `faces[start[c + 1]]`, in ascending order. This is
 * also the graph of the cells, in which a boundary face is a loop.
 */
export interface CellFaces {
  readonly start: Int32Array;
  readonly faces: Int32Array;
  /** The cell across each of those faces, or c itself. */
  readonly adjacent: Int32Array;
}

/** Only a piece's own cells get a list. */
export function findCellFaces(mesh: Mesh): CellFaces {
  const { cellCount, owner, neighbour } = mesh;
  const newArray = allocatorOf(mesh);
  // Entry c + 1 holds cell c's count, then its next free place, and so at last its end.
  const start = newArray(Int32Array, cellCount + 1);
  const next = start.subarray(1);
  countFaces(next, owner);
  countFaces(next, neighbour);
  const total = countsToPlaces(next);
  const [faces, adjacent] = [0, 1].map(() => newArray(Int32Array, total));
  for (let face = 0; face < owner.length; face++) {
    const P = owner[face];
    const N = face < neighbour.length ? neighbour[face] : P;
    if (P < cellCount) {
      faces[next[P]] = face;
      adjacent[next[P]++] = N;
    }
    if (N < cellCount && N !== P) {
      faces[next[N]] = face;
      adjacent[next[N]++] = P;
    }
  }
  return { start, faces, adjacent };
}

function countFaces(counts: Int32Array, cellOf: Int32Array): void {
  for (let face = 0; face < cellOf.length; face++)
    if (cellOf[face] < counts.length) counts[cellOf[face]]++;
}

/** Returns their sum. */
function countsToPlaces(counts: Int32Array): number {
  let place = 0;
  for (let k = 0; k < counts.length; k++) {
    const count = counts[k];
    counts[k] = place;
    place += count;
  }
  return place;
}
