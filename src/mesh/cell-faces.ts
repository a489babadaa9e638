import {
  ALONE,
  chunksOf,
  runningTotals,
  splitEvenly,
  type Crew,
  type Range,
} from '../support/crew.js';
import { sharedArray } from '../support/shared-array.js';
import type { Mesh } from './mesh.js';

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

/** Each member reads all faces for a range of cells, which is quicker than sorting them first. */
export function findCellFaces(mesh: Mesh, crew: Crew = ALONE): CellFaces {
  const { cellCount, owner, neighbour } = mesh;
  const ranges = splitEvenly(cellCount, Math.min(crew.size, chunksOf(cellCount).length));
  const found = crew.share(() => ({
    start: sharedArray(Int32Array, cellCount + 1),
    faces: sharedArray(Int32Array, owner.length + neighbour.length),
    adjacent: sharedArray(Int32Array, owner.length + neighbour.length),
  }));
  // Entry c + 1 holds cell c's count, then its next free place, and so at last its end.
  const next = found.start.subarray(1);
  const firstPlace = runningTotals(
    crew.divide(
      ranges,
      (cells) => countFaces(next, owner, cells) + countFaces(next, neighbour, cells),
    ),
  );
  crew.divide(ranges, (cells, k) => {
    countsToPlaces(next.subarray(cells.start, cells.end), firstPlace[k]);
    placeFaces(found, next, mesh, cells);
  });
  return found;
}

function countFaces(counts: Int32Array, cellOf: Int32Array, { start, end }: Range): number {
  let total = 0;
  for (let face = 0; face < cellOf.length; face++) {
    const cell = cellOf[face];
    if (cell < start || cell >= end) continue;
    counts[cell]++;
    total++;
  }
  return total;
}

function countsToPlaces(counts: Int32Array, place: number): void {
  for (let k = 0; k < counts.length; k++) {
    const count = counts[k];
    counts[k] = place;
    place += count;
  }
}

function placeFaces(
  { faces, adjacent }: CellFaces,
  next: Int32Array,
  { owner, neighbour }: Mesh,
  { start, end }: Range,
): void {
  for (let face = 0; face < owner.length; face++) {
    const P = owner[face];
    const N = face < neighbour.length ? neighbour[face] : P;
    if (P >= start && P < end) {
      faces[next[P]] = face;
      adjacent[next[P]++] = N;
    }
    if (N >= start && N < end && face < neighbour.length) {
      faces[next[N]] = face;
      adjacent[next[N]++] = P;
    }
  }
}
