import { renumber, type Renumbering } from '../parallel/renumber.js';
import { countFrom } from '../support/count-from.js';
import { sharedArray, sharedJoin, plainArray, type Allocator } from '../support/shared-array.js';
import type { Mesh, Patch } from './mesh.js';
import { countsOf } from './piece.js';

/** A patch that lists its faces, wherever they are in the mesh. */
export interface ListedPatch extends Omit<Patch, 'start' | 'count'> {
  readonly faces: Int32Array;
  /** In a piece, each one's place in the whole patch, unless they keep their order. Ascending. */
  readonly places?: ArrayLike<number>;
}

export type Polygons = Pick<Mesh, 'points' | 'faceStart' | 'facePoints'>;

export function pointsOfFace({ faceStart, facePoints }: Polygons, face: number): Int32Array {
  return facePoints.subarray(faceStart[face], faceStart[face + 1]);
}

export function listPatches({ patches }: Mesh): ListedPatch[] {
  return patches.map(({ start, count, ...rest }) => ({ ...rest, faces: countFrom(start, count) }));
}

/**
 * The mesh with just these boundary faces, in this order. Lists in a row that share a name make one
 * patch, and a patch with no faces is left out. It uses `mesh` up. Collective.
 */
export function withPatches(mesh: Mesh, listed: readonly ListedPatch[]): Mesh {
  const innerCount = mesh.neighbour.length;
  const sources = sharedJoin(listed.map(({ faces }) => faces));
  const { places, counts } = placeInWhole(mesh, listed, sources);
  const moved = gatherFaces(mesh, sources);
  const [firstCorner, faceCount] = [mesh.faceStart[innerCount], innerCount + sources.length];
  mesh.owner.set(moved.owner, innerCount);
  mesh.faceStart.set(
    moved.faceStart.map((start) => firstCorner + start),
    innerCount,
  );
  mesh.facePoints.set(moved.facePoints, firstCorner);

  const [patches, wholePatches]: Patch[][] = [[], []];
  const extend = (
    list: Patch[],
    patch: Omit<Patch, 'start' | 'count'>,
    start: number,
    count: number,
  ): void => {
    const earlier = list.at(-1)?.name === patch.name ? list.pop() : undefined;
    list.push({ ...patch, start: earlier?.start ?? start, count: (earlier?.count ?? 0) + count });
  };
  let [start, wholeStart] = [innerCount, countsOf(mesh).innerFaces];
  listed.forEach(({ faces, places: given, ...patch }, k) => {
    if (counts[k] === 0) return;
    extend(patches, patch, start, faces.length);
    extend(wholePatches, patch, wholeStart, counts[k]);
    for (let i = 0; mesh.addressing && i < faces.length; i++)
      mesh.addressing.faces[start + i] =
        wholeStart + (given?.[i] ?? places[start - innerCount + i]);
    start += faces.length;
    wholeStart += counts[k];
  });
  const { addressing } = mesh;
  return {
    ...mesh,
    owner: mesh.owner.subarray(0, faceCount),
    faceStart: mesh.faceStart.subarray(0, faceCount + 1),
    facePoints: mesh.facePoints.subarray(0, mesh.faceStart[faceCount]),
    patches,
    ...(addressing && {
      addressing: {
        ...addressing,
        whole: { ...addressing.whole, faces: wholeStart, patches: wholePatches },
        faces: addressing.faces.subarray(0, faceCount),
      },
    }),
  };
}

/** `sources` are the faces of all the lists, end to end. */
function placeInWhole(
  { addressing }: Mesh,
  listed: readonly ListedPatch[],
  sources: Int32Array,
): Renumbering {
  const counts = Float64Array.from(listed, ({ faces }) => faces.length);
  if (!addressing) return { places: new Float64Array(), counts };
  const { comm, faces, whole } = addressing;
  const lists = new Float64Array(sources.length);
  counts.reduce((start, count, k) => (lists.fill(k, start, start + count), start + count), 0);
  const numbers = Float64Array.from(sources, (face) => faces[face] - whole.innerFaces);
  return renumber(comm, numbers, lists, whole.faces - whole.innerFaces, listed.length);
}

/** Copies of some faces, each with points of its own. */
export function copyPolygons(
  mesh: Polygons,
  faces: ArrayLike<number>,
  newArray: Allocator = plainArray,
): Polygons {
  const faceStart = newArray(Int32Array, faces.length + 1);
  for (let k = 0; k < faces.length; k++)
    faceStart[k + 1] = faceStart[k] + mesh.faceStart[faces[k] + 1] - mesh.faceStart[faces[k]];
  const facePoints = newArray(Int32Array, faceStart[faces.length]);
  const points = newArray(Float64Array, 3 * facePoints.length);
  for (let k = 0, corner = 0; k < faces.length; k++) {
    for (let at = mesh.faceStart[faces[k]]; corner < faceStart[k + 1]; at++, corner++) {
      facePoints[corner] = corner;
      for (let axis = 0; axis < 3; axis++)
        points[3 * corner + axis] = mesh.points[3 * mesh.facePoints[at] + axis];
    }
  }
  return { points, faceStart, facePoints };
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
