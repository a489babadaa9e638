// The geometry of a whole mesh or a piece, for the work that comes before there is a subdomain.
import { withScratch, allocate, inArena } from '../kernels/arena.js';
import { countFrom } from '../support/count-from.js';
import { copyPolygons, type Polygons } from './faces.js';
import { measureCells, measureFaces, type FaceGeometry, type Faces } from './geometry.js';
import type { Mesh } from './mesh.js';
import { commOf } from './piece.js';
import { vectorAt, type Vector } from './vector-algebra.js';

/** Faces pass through the arena in batches, since a whole mesh may not fit in its 4 GiB. */
const BATCH = 65_536;

export function measureListedFaces(mesh: Polygons, listed: Int32Array): FaceGeometry {
  const areas = new Float64Array(3 * listed.length);
  const centres = new Float64Array(3 * listed.length);
  for (let first = 0; first < listed.length; first += BATCH) {
    const faces = listed.subarray(first, first + BATCH);
    withScratch(() => {
      const batch = measureFaces(copyPolygons(mesh, faces, allocate));
      areas.set(batch.areas, 3 * first);
      centres.set(batch.centres, 3 * first);
    });
  }
  return { areas, centres };
}

export interface MeshGeometry {
  readonly faces: FaceGeometry;
  readonly centres: Float64Array;
  /** Negative where a cell is inverted [m³]. */
  readonly volumes: Float64Array;
}

export function measureMesh(mesh: Mesh): MeshGeometry {
  const { cellCount, owner, neighbour } = mesh;
  const faces = measureListedFaces(mesh, countFrom(0, owner.length));
  const centres = new Float64Array(3 * cellCount);
  const volumes = new Float64Array(cellCount);
  const lendBatches = (use: (batch: Faces) => void): void => {
    for (let first = 0; first < owner.length; first += BATCH) {
      const cells = (all: Int32Array): Int32Array =>
        inArena(Int32Array, all.subarray(first, first + BATCH));
      const vectors = (all: Float64Array): Float64Array =>
        inArena(Float64Array, all.subarray(3 * first, 3 * (first + BATCH)));
      withScratch(() =>
        use({
          owner: cells(owner),
          neighbour: cells(neighbour),
          areas: vectors(faces.areas),
          centres: vectors(faces.centres),
        }),
      );
    }
  };
  withScratch(() => {
    const found = {
      cellCount,
      centres: allocate(Float64Array, 3 * cellCount),
      volumes: allocate(Float64Array, cellCount),
    };
    measureCells(found, lendBatches);
    centres.set(found.centres);
    volumes.set(found.volumes);
  });

  // A cell with no volume has no centroid, but a message must still say where it is.
  const placeAtFace = (cell: number, face: number): void => {
    if (volumes[cell] === 0) centres.set(vectorAt(faces.centres, face), 3 * cell);
  };
  owner.forEach(placeAtFace);
  neighbour.forEach(placeAtFace);
  return { faces, centres, volumes };
}

/** The corners of the smallest box round the whole mesh. Collective. */
export function findBounds(mesh: Mesh): { low: Vector; high: Vector } {
  const { points } = mesh;
  const comm = commOf(mesh);
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  for (let at = 0; at < points.length; at++) {
    low[at % 3] = Math.min(low[at % 3], points[at]);
    high[at % 3] = Math.max(high[at % 3], points[at]);
  }
  return { low: low.map((own) => comm.min(own)), high: high.map((own) => comm.max(own)) };
}
