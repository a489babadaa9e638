// What lets one function serve both a whole mesh and a rank's piece of one.
import { allocate } from '../kernels/arena.js';
import type { Communicator } from '../parallel/communicator.js';
import { soloCommunicator } from '../parallel/solo.js';
import { countBelow } from '../support/bisect.js';
import { countFrom } from '../support/count-from.js';
import { plainArray, type Allocator } from '../support/shared-array.js';
import type { Mesh, MeshCounts, Patch } from './mesh.js';

export const commOf = ({ addressing }: Mesh): Communicator =>
  addressing?.comm ?? soloCommunicator();

/** A whole mesh may be too large for the arena. */
export const allocatorOf = ({ addressing }: Mesh): Allocator =>
  addressing ? allocate : plainArray;

/** Numbers of the whole mesh, which are doubles where they may pass 32 bits. */
export type WholeNumbers = Int32Array | Float64Array;

export const newWholeNumbers = (
  newArray: Allocator,
  length: number,
  total: number,
): WholeNumbers =>
  total < 2 ** 31 ? newArray(Int32Array, length) : newArray(Float64Array, length);

export function countsOf({
  addressing,
  cellCount,
  points,
  neighbour,
  owner,
  patches,
}: Mesh): MeshCounts {
  return (
    addressing?.whole ?? {
      cells: cellCount,
      points: points.length / 3,
      innerFaces: neighbour.length,
      faces: owner.length,
      patches,
    }
  );
}

/** The whole mesh's number for each of its own cells, or for each of its points. */
export function wholeNumbers(mesh: Mesh, kind: 'cells' | 'points'): WholeNumbers {
  const count = kind === 'cells' ? mesh.cellCount : mesh.points.length / 3;
  return mesh.addressing?.[kind].subarray(0, count) ?? countFrom(0, count);
}

export const wholeNumber = (
  mesh: Mesh,
  kind: 'cells' | 'faces' | 'points',
  item: number,
): number => (mesh.addressing ? mesh.addressing[kind][item] : item);

/** The faces on the cut with each other rank, in the same order on both sides. */
export function cutFacesOf({
  owner,
  neighbour,
  cellCount,
  addressing,
}: Mesh): Map<number, number[]> {
  const cuts = new Map<number, number[]>();
  if (!addressing?.haloRanks.length) return cuts;
  for (let face = 0; face < neighbour.length; face++) {
    const halo = Math.max(owner[face], neighbour[face]) - cellCount;
    if (halo < 0) continue;
    const rank = addressing.haloRanks[halo];
    if (!cuts.get(rank)?.push(face)) cuts.set(rank, [face]);
  }
  return cuts;
}

/** Fills in the entries of other ranks' cells, in an array that has one for every cell. Collective. */
export function fillAcrossCuts(mesh: Mesh, values: Int32Array): void {
  const { owner, neighbour } = mesh;
  const cuts = cutFacesOf(mesh);
  const own = (faces: number[]): Int32Array =>
    Int32Array.from(faces, (face) => values[Math.min(owner[face], neighbour[face])]);
  commOf(mesh).send(new Map([...cuts].map(([rank, faces]) => [rank, own(faces)])), (rank, theirs) =>
    cuts
      .get(rank)
      ?.forEach((face, k) => (values[Math.max(owner[face], neighbour[face])] = theirs[k])),
  );
}

/** The whole mesh's `patches`, for the faces of a piece with these ascending `numbers`. */
export const patchesAmong = (patches: readonly Patch[], numbers: Float64Array): Patch[] =>
  patches.map((patch) => {
    const [start, end] = [0, patch.count].map((more) => countBelow(numbers, patch.start + more));
    return { ...patch, start, count: end - start };
  });
