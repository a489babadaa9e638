// The geometry of a whole mesh, for the work that comes before it is divided among ranks.
import { release } from '../kernels/arena.js';
import { countFrom } from '../support/count-from.js';
import { inOrder, measureCells, measureFaces, type FaceGeometry } from './geometry.js';
import type { Mesh } from './mesh.js';
import { vectorAt, type Vector } from './vector-algebra.js';

/** Faces pass through the arena in batches, since a whole mesh may not fit in its 4 GiB. */
const BATCH = 65_536;

export function measureListedFaces(mesh: Mesh, listed: Int32Array): FaceGeometry {
  const areas = new Float64Array(3 * listed.length);
  const centres = new Float64Array(3 * listed.length);
  for (let first = 0; first < listed.length; first += BATCH) {
    const faces = listed.subarray(first, first + BATCH);
    const batch = measureFaces(mesh, inOrder(faces));
    areas.set(batch.areas, 3 * first);
    centres.set(batch.centres, 3 * first);
    release(batch.areas, batch.centres);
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
  const innerCount = neighbour.length;
  const boundary = {
    owner: owner.subarray(innerCount),
    areas: faces.areas.subarray(3 * innerCount),
    centres: faces.centres.subarray(3 * innerCount),
  };
  measureCells({ cellCount, centres, volumes }, [
    { owner: owner.subarray(0, innerCount), neighbour, ...faces },
    boundary,
  ]);

  // A cell with no volume has no centroid, but a message must still say where it is.
  const placeAtFace = (cell: number, face: number): void => {
    if (volumes[cell] === 0) centres.set(vectorAt(faces.centres, face), 3 * cell);
  };
  owner.forEach(placeAtFace);
  neighbour.forEach(placeAtFace);
  return { faces, centres, volumes };
}

/** The corners of the smallest box round the mesh. */
export function findBounds({ points }: Mesh): { low: Vector; high: Vector } {
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  for (let at = 0; at < points.length; at++) {
    low[at % 3] = Math.min(low[at % 3], points[at]);
    high[at % 3] = Math.max(high[at % 3], points[at]);
  }
  return { low, high };
}
