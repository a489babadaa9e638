// The curvature of a wall, from the way in which the normal turns between neighbouring faces.
import { gatherAll } from '../parallel/gather-all.js';
import type { FaceDetails } from './face-details.js';
import type { MeshPart } from './part.js';
import {
  cross,
  inner,
  minus,
  norm,
  plus,
  times,
  unit,
  vectorAt,
  type Vector,
} from './vector-algebra.js';

/** The shape operator S = ∂n/∂x along a wall, row by row [1/m]. It is 1/R round the inside of a pipe. */
export type Curvature = readonly Vector[];

/** Faces whose normals are further apart than this meet at a corner [cosine of 35°]. */
const CORNER = 0.82;
/** Normals that differ by less than this differ by rounding [radians]. */
const FLAT = 1e-9;

/** A face as it is seen from one of its edges, which runs anticlockwise round it. */
interface Side {
  readonly from: Vector;
  readonly to: Vector;
  readonly normal: Vector;
  readonly centre: Vector;
}

const keyOf = (from: Vector, to: Vector): string => `${from} ${to}`;

/** That of each of the given boundary faces which is not flat. Collective. */
export function findCurvatures(part: MeshPart, faces: readonly number[]): Map<number, Curvature> {
  const { comm, inner: innerFaces, boundary } = part.mesh;
  const details = part.whole.faceDetails as FaceDetails;
  const sides = faces.map((f) => {
    const [normal, centre] = [unit(vectorAt(boundary.areas, f)), vectorAt(boundary.centres, f)];
    const corners = details.polygon(part.wholeFace(innerFaces.count + f));
    return corners.map((from, k): Side => ({
      from,
      to: corners[(k + 1) % corners.length],
      normal,
      centre,
    }));
  });
  const byEdge = new Map(sides.flat().map((side) => [keyOf(side.from, side.to), side]));
  const across = ({ from, to }: Side): Side | undefined => byEdge.get(keyOf(to, from));

  // An edge without a neighbour here may have one on another rank.
  const loose = sides.flat().filter((side) => !across(side));
  const all = gatherAll(
    comm,
    loose.flatMap(({ from, to, normal, centre }) => [from, to, normal, centre].flat()),
  );
  for (let k = 0; k < all.length / 3; k += 4) {
    const [from, to, normal, centre] = [0, 1, 2, 3].map((item) => vectorAt(all, k + item));
    byEdge.set(keyOf(from, to), { from, to, normal, centre });
  }

  const curvatures = new Map<number, Curvature>();
  faces.forEach((f, k) => {
    const curvature = curvatureOf(sides[k], across, norm(vectorAt(boundary.areas, f)));
    if (curvature) curvatures.set(f, curvature);
  });
  return curvatures;
}

/**
 * By Gauss's theorem, S Σ (x_e − x) mᵀ = Σ (n_e − n) mᵀ, where m is an edge's outward normal times
 * its length. Both sums leave out the edges at which the wall ends.
 */
function curvatureOf(
  sides: readonly Side[],
  across: (side: Side) => Side | undefined,
  area: number,
): Curvature | undefined {
  const { normal, centre } = sides[0];
  const outer = (sum: Vector[], a: Vector, b: Vector): Vector[] =>
    sum.map((row, i) => plus(row, times(a[i], b)));
  const diagonal = (size: number): Vector[] =>
    [0, 1, 2].map((i) => [0, 1, 2].map((j) => size * Number(i === j)));
  let turns = diagonal(0);
  // The small diagonal leaves S at zero along any direction in which there is no neighbour.
  let offsets = outer(diagonal(1e-6 * area), times(area, normal), normal);
  let isFlat = true;
  for (const side of sides) {
    const other = across(side);
    if (!other || !(inner(normal, other.normal) > CORNER)) continue;
    const middle = times(0.5, plus(side.from, side.to));
    const outward = cross(minus(side.to, side.from), normal);
    const [near, far] = [centre, other.centre].map((point) =>
      norm(cross(minus(middle, point), minus(side.to, side.from))),
    );
    const turn = minus(other.normal, times(inner(other.normal, normal), normal));
    isFlat &&= norm(turn) < FLAT;
    turns = outer(turns, times(near / (near + far), turn), outward);
    offsets = outer(offsets, minus(middle, centre), outward);
  }
  if (isFlat) return undefined;
  const columns = [0, 1, 2].map((k) => cross(offsets[(k + 1) % 3], offsets[(k + 2) % 3]));
  const determinant = inner(offsets[0], columns[0]);
  return turns.map((row) => columns.map((column) => inner(row, column) / determinant));
}
