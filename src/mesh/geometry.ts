// Areas, volumes and centroids, for arrays in the arena.
import { allocate, release, inArena, borrow } from '../kernels/arena.js';
import { kernels } from '../kernels/kernels.js';
import { countFrom } from '../support/count-from.js';
import type { Polygons } from './faces.js';

/** x, y, z for each face. */
export interface FaceGeometry {
  /** Area vectors, pointing out of the owner [m²]. */
  readonly areas: Float64Array;
  /** Centroids [m]. */
  readonly centres: Float64Array;
}

/** Face `faces[k]` of a piece is the subdomain's face `slots[k]`. ~f stands for f turned over. */
export interface FaceSources {
  readonly faces: Int32Array;
  readonly slots: Int32Array;
}

export const inOrder = (faces: Int32Array): FaceSources => ({
  faces: inArena(Int32Array, faces),
  slots: inArena(Int32Array, countFrom(0, faces.length)),
});

/** Without `sources`, all of them in their order. */
export function measureFaces(
  { points, faceStart, facePoints }: Polygons,
  sources?: FaceSources,
): FaceGeometry {
  const count = sources?.faces.length ?? faceStart.length - 1;
  const [areas, centres] = [0, 1].map(() => borrow(Float64Array, 3 * count));
  kernels.measurePolygons(
    areas,
    centres,
    points,
    faceStart,
    facePoints,
    sources?.faces,
    sources?.slots,
    count,
  );
  return { areas, centres };
}

export interface Cells {
  readonly cellCount: number;
  readonly centres: Float64Array;
  readonly volumes: Float64Array;
}

export interface Faces extends FaceGeometry {
  readonly owner: Int32Array;
  /** Those of the first so many. */
  readonly neighbour?: Int32Array;
}

/**
 * Fills in volumes and centroids. A cell is a set of pyramids, one on each face, whose apex is the
 * mean of its face centres. Signs are kept, so an inverted cell shows. `forEachSet` lends all the faces.
 */
export function measureCells(
  { cellCount, centres, volumes }: Cells,
  forEachSet: (use: (faces: Faces) => void) => void,
): void {
  const sums = allocate(Float64Array, 4 * cellCount);
  const forEachSide = (use: (faces: Faces, cellOf: Int32Array, outward: number) => void): void =>
    forEachSet((faces) => {
      use(faces, faces.owner, 1);
      if (faces.neighbour) use(faces, faces.neighbour, -1);
    });
  forEachSide((faces, cellOf) =>
    kernels.addFaceCentres(sums, faces.centres, cellOf, cellOf.length, cellCount),
  );
  kernels.takeApexes(centres, sums, cellCount);
  forEachSide((faces, cellOf, outward) =>
    kernels.addPyramids(
      sums,
      centres,
      outward,
      faces.areas,
      faces.centres,
      cellOf,
      cellOf.length,
      cellCount,
    ),
  );
  kernels.takeCentroids(centres, volumes, sums, cellCount);
  release(sums);
}
