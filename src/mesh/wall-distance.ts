// The exact distance from each cell's centre to the nearest point of a wall. A rank gets only those of
// the others' wall faces that could be nearest to one of its cells. Every function here is collective.
import { deliver } from '../parallel/communicator.js';
import { gatherAll } from '../parallel/gather-all.js';
import { shareObjects } from '../parallel/gather-objects.js';
import type { FaceDetails } from './face-details.js';
import type { Transform } from './mesh.js';
import type { MeshPart } from './part.js';
import type { Subdomain } from './subdomain.js';
import { carry } from './transform.js';
import { TriangleTree } from './triangle-tree.js';
import { distance, ORIGIN, type Vector } from './vector-algebra.js';

/** The distance where there is no wall [m]. */
export const NO_WALL = 1e30;
/** Each rank shows all others about this many points of its walls, which bound their distances. */
const SAMPLES = 8;

/** A new cell array, for the given faces of the part's boundary and their periodic images [m]. */
export function findWallDistances(part: MeshPart, faces: ArrayLike<number>): Float64Array {
  const { mesh } = part;
  const { comm, centres, cellCount } = mesh;
  const distances = mesh.newCellArray().fill(NO_WALL, 0, cellCount);
  const lower = (corners: Float64Array): void => {
    const tree = new TriangleTree(corners);
    for (let P = 0; P < cellCount; P++) distances[P] = tree.distanceFrom(centres, P, distances[P]);
  };

  const own = withImages(trianglesOf(part, faces), part.whole);
  const samples = own.filter((_, k) => k % Math.ceil(own.length / SAMPLES) === 0);
  const points = samples.flatMap(([corner]) => [corner, corner, corner].flat());
  lower(joined([Float64Array.from(own.flat(2)), gatherAll(comm, points)]));
  if (comm.size > 1) {
    const boxes = gatherAll(comm, reachOf(mesh, distances));
    const outgoing = new Map<number, Float64Array>();
    for (let rank = 0; rank < comm.size; rank++) {
      const box = boxes.subarray(6 * rank, 6 * rank + 6);
      const near = rank === comm.rank ? [] : own.filter((corners) => overlaps(corners, box));
      if (near.length > 0) outgoing.set(rank, Float64Array.from(near.flat(2)));
    }
    lower(joined([...deliver(comm, outgoing).values()]));
  }
  mesh.exchange(distances);
  return distances;
}

/** A face is a fan about its centre, unless it is a triangle. That suits one that is warped, or not convex. */
function trianglesOf(part: MeshPart, faces: ArrayLike<number>): Vector[][] {
  const { inner, boundary } = part.mesh;
  const details = part.whole.faceDetails as FaceDetails;
  return Array.from(faces).flatMap((f) => {
    const corners = details.polygon(part.wholeFace(inner.count + f));
    if (corners.length === 3) return [corners];
    const centre = [...boundary.centres.subarray(3 * f, 3 * f + 3)];
    return corners.map((corner, k) => [centre, corner, corners[(k + 1) % corners.length]]);
  });
}

/** Adds their copies across each periodic boundary, and across up to three at once. */
function withImages(triangles: Vector[][], { comm, images }: Subdomain): Vector[][] {
  const own = [...new Set(images.map(({ transform }) => transform))];
  const transforms = shareObjects(comm, own).flat();
  const probe = [1, Math.SQRT2, Math.PI];
  const move = (path: readonly Transform[], point: Vector): Vector =>
    path.reduce((moved, transform) => carry(transform, moved), point);
  const size = Math.max(0, ...transforms.map((step) => distance(carry(step, ORIGIN), ORIGIN)));
  const isSame = (a: readonly Transform[], b: readonly Transform[]): boolean =>
    [ORIGIN, probe].every((point) => distance(move(a, point), move(b, point)) < 1e-9 * (size || 1));
  const pairs: Transform[][] = [];
  for (const step of transforms) {
    const pair = pairs.find(([first]) => isSame([first], [step]) || isSame([first, step], []));
    if (!pair) pairs.push([step]);
    else if (pair.length === 1 && !isSame(pair, [step])) pair.push(step);
  }
  return pairs.reduce(
    (all, pair) => [
      ...all,
      ...pair.flatMap((step) => all.map((corners) => corners.map((point) => carry(step, point)))),
    ],
    triangles,
  );
}

/** The box that holds every point within each cell's present distance: its least x, y and z, then its greatest. */
function reachOf({ centres, cellCount }: Subdomain, distances: Float64Array): number[] {
  const box = [NO_WALL, NO_WALL, NO_WALL, -NO_WALL, -NO_WALL, -NO_WALL];
  for (let P = 0; P < cellCount; P++) {
    for (let axis = 0; axis < 3; axis++) {
      box[axis] = Math.min(box[axis], centres[3 * P + axis] - distances[P]);
      box[3 + axis] = Math.max(box[3 + axis], centres[3 * P + axis] + distances[P]);
    }
  }
  return box;
}

const overlaps = ([a, b, c]: readonly Vector[], box: Float64Array): boolean =>
  a.every(
    (_, k) => Math.max(a[k], b[k], c[k]) >= box[k] && Math.min(a[k], b[k], c[k]) <= box[3 + k],
  );

function joined(parts: readonly Float64Array[]): Float64Array {
  const all = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((start, values) => (all.set(values, start), start + values.length), 0);
  return all;
}
