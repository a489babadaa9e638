import { countFrom } from '../support/count-from.js';
import { sharedArray } from '../support/shared-array.js';
import type { Mesh, Patch } from './mesh.js';

/** A patch that lists its faces, wherever they are in the mesh. */
export interface ListedPatch extends Omit<Patch, 'start' | 'count'> {
  readonly faces: Int32Array;
}

export function pointsOfFace({ faceStart, facePoints }: Mesh, face: number): Int32Array {
  return facePoints.subarray(faceStart[face], faceStart[face + 1]);
}

export function listPatches({ patches }: Mesh): ListedPatch[] {
  return patches.map(({ start, count, ...rest }) => ({ ...rest, faces: countFrom(start, count) }));
}

/** The mesh with just these boundary faces, in this order. A patch with no faces is left out. */
export function withPatches(mesh: Mesh, listed: readonly ListedPatch[]): Mesh {
  const innerCount = mesh.neighbour.length;
  const sources = new Int32Array(listed.reduce((sum, { faces }) => sum + faces.length, innerCount));
  sources.set(countFrom(0, innerCount));

  const patches: Patch[] = [];
  let start = innerCount;
  for (const { faces, ...rest } of listed) {
    if (faces.length > 0) patches.push({ ...rest, start, count: faces.length });
    sources.set(faces, start);
    start += faces.length;
  }
  return { ...mesh, ...gatherFaces(mesh, sources), patches };
}

/** Copies of the faces `sources`, in that order. */
export function gatherFaces(
  mesh: Mesh,
  sources: Int32Array,
): Pick<Mesh, 'faceStart' | 'facePoints' | 'owner'> {
  const owner = sharedArray(Int32Array, sources.length);
  const faceStart = sharedArray(Int32Array, sources.length + 1);
  sources.forEach((source, face) => {
    owner[face] = mesh.owner[source];
    faceStart[face + 1] = faceStart[face] + mesh.faceStart[source + 1] - mesh.faceStart[source];
  });

  const facePoints = sharedArray(Int32Array, faceStart[sources.length]);
  sources.forEach((source, face) => {
    const shift = mesh.faceStart[source] - faceStart[face];
    for (let at = faceStart[face]; at < faceStart[face + 1]; at++) {
      facePoints[at] = mesh.facePoints[at + shift];
    }
  });
  return { faceStart, facePoints, owner };
}
