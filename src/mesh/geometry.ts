// Areas, volumes and centroids of polygons and polyhedra (Moukalled et al. 2016, chapter 6).
import { allocate, release } from '../kernels/arena.js';
import type { Mesh } from './mesh.js';

/** x, y, z for each face. */
export interface FaceGeometry {
  /** Area vectors, pointing out of the owner [m²]. */
  readonly areas: Float64Array;
  /** Centroids [m]. */
  readonly centres: Float64Array;
}

/** Face `faces[k]` of the whole mesh is local face `slots[k]`. ~f stands for f turned over. */
export interface FaceSources {
  readonly faces: Int32Array;
  readonly slots: Int32Array;
}

export const inOrder = (faces: Int32Array): FaceSources => ({
  faces,
  slots: faces.map((_, slot) => slot),
});

export function measureFaces(mesh: Mesh, { faces, slots }: FaceSources): FaceGeometry {
  const areas = allocate(Float64Array, 3 * faces.length);
  const centres = allocate(Float64Array, 3 * faces.length);
  for (let k = 0; k < faces.length; k++) measureFace(areas, centres, slots[k], mesh, faces[k]);
  return { areas, centres };
}

/** A face is a fan of triangles about the mean of its points, which need not lie in a plane. */
function measureFace(
  areas: Float64Array,
  centres: Float64Array,
  f: number,
  { points, faceStart, facePoints }: Mesh,
  source: number,
): void {
  const face = source < 0 ? ~source : source;
  const first = faceStart[face];
  const end = faceStart[face + 1];
  let meanX = 0,
    meanY = 0,
    meanZ = 0;
  for (let k = first; k < end; k++) {
    const point = 3 * facePoints[k];
    meanX += points[point];
    meanY += points[point + 1];
    meanZ += points[point + 2];
  }
  meanX /= end - first;
  meanY /= end - first;
  meanZ /= end - first;

  // a and b are a triangle's edges from the mean; n = a × b is twice its area vector.
  const last = 3 * facePoints[end - 1];
  let ax = points[last] - meanX,
    ay = points[last + 1] - meanY,
    az = points[last + 2] - meanZ;
  let sumX = 0,
    sumY = 0,
    sumZ = 0;
  let momentX = 0,
    momentY = 0,
    momentZ = 0;
  let weights = 0;
  for (let k = first; k < end; k++) {
    const point = 3 * facePoints[k];
    const bx = points[point] - meanX,
      by = points[point + 1] - meanY,
      bz = points[point + 2] - meanZ;
    const nx = ay * bz - az * by,
      ny = az * bx - ax * bz,
      nz = ax * by - ay * bx;
    const weight = Math.sqrt(nx * nx + ny * ny + nz * nz);
    sumX += nx;
    sumY += ny;
    sumZ += nz;
    momentX += weight * (ax + bx);
    momentY += weight * (ay + by);
    momentZ += weight * (az + bz);
    weights += weight;
    ax = bx;
    ay = by;
    az = bz;
  }

  const half = source < 0 ? -0.5 : 0.5;
  const third = weights > 0 ? 1 / (3 * weights) : 0;
  areas[3 * f] = half * sumX;
  areas[3 * f + 1] = half * sumY;
  areas[3 * f + 2] = half * sumZ;
  centres[3 * f] = meanX + third * momentX;
  centres[3 * f + 1] = meanY + third * momentY;
  centres[3 * f + 2] = meanZ + third * momentZ;
}

interface Cells {
  readonly cellCount: number;
  readonly centres: Float64Array;
  readonly volumes: Float64Array;
}

interface Faces extends FaceGeometry {
  readonly owner: Int32Array;
  readonly neighbour?: Int32Array;
}

/** Faces as one of their cells sees them. */
interface Side {
  readonly faces: FaceGeometry;
  readonly cellOf: Int32Array;
  readonly outward: number;
}

/**
 * Fills in volumes and centroids. A cell is a set of pyramids, one on each face, whose apex is the
 * mean of its face centres. Signs are kept, so an inverted cell shows.
 */
export function measureCells(cells: Cells, faceSets: readonly Faces[]): void {
  const { cellCount, centres, volumes } = cells;
  const apexes = allocate(Float64Array, 4 * cellCount);
  const sides = faceSets.flatMap((faces) => [
    { faces, cellOf: faces.owner, outward: 1 },
    ...(faces.neighbour ? [{ faces, cellOf: faces.neighbour, outward: -1 }] : []),
  ]);
  for (const side of sides) addFaceCentres(apexes, side, cellCount);
  for (let cell = 0; cell < cellCount; cell++) {
    for (let axis = 0; axis < 3; axis++) apexes[4 * cell + axis] /= apexes[4 * cell + 3];
  }

  for (const side of sides) addPyramids(cells, apexes, side);
  for (let cell = 0; cell < cellCount; cell++) {
    const share = 0.75 / volumes[cell]; // A pyramid's centroid is ¾ of the way to its base.
    for (let axis = 0; axis < 3; axis++) {
      centres[3 * cell + axis] = apexes[4 * cell + axis] + share * centres[3 * cell + axis];
    }
    volumes[cell] /= 3;
  }
  release(apexes);
}

/** `sums` holds x, y, z and a count for each cell. */
function addFaceCentres(sums: Float64Array, { faces, cellOf }: Side, cellCount: number): void {
  const { centres } = faces;
  for (let f = 0; f < cellOf.length; f++) {
    const cell = cellOf[f];
    if (cell >= cellCount) continue;
    sums[4 * cell] += centres[3 * f];
    sums[4 * cell + 1] += centres[3 * f + 1];
    sums[4 * cell + 2] += centres[3 * f + 2];
    sums[4 * cell + 3]++;
  }
}

function addPyramids(cells: Cells, apexes: Float64Array, { faces, cellOf, outward }: Side): void {
  const { cellCount, centres: moments, volumes } = cells;
  const { areas, centres } = faces;
  for (let f = 0; f < cellOf.length; f++) {
    const cell = cellOf[f];
    if (cell >= cellCount) continue;
    const x = centres[3 * f] - apexes[4 * cell];
    const y = centres[3 * f + 1] - apexes[4 * cell + 1];
    const z = centres[3 * f + 2] - apexes[4 * cell + 2];
    const weight = outward * (areas[3 * f] * x + areas[3 * f + 1] * y + areas[3 * f + 2] * z);
    volumes[cell] += weight;
    moments[3 * cell] += weight * x;
    moments[3 * cell + 1] += weight * y;
    moments[3 * cell + 2] += weight * z;
  }
}
