import { renumber } from '../parallel/renumber.js';
import { countFrom } from '../support/count-from.js';
import { SettingError } from '../support/errors.js';
import { formatNumber } from '../support/format.js';
import { listPatches, pointsOfFace, withPatches, type ListedPatch } from './faces.js';
import { findBounds } from './measure.js';
import type { Mesh } from './mesh.js';

const KEY = ['mesh', 'axisymmetric'];
/** Half the wedge's angle [radians]. */
const HALF_ANGLE = Math.PI / 180;
/** A point is on the axis if its radius is below this share of the largest. */
const AXIS_TOLERANCE = 1e-10;

/** Each point's side of the plane mesh: −1 at the back, 1 at the front. */
type Sides = Int8Array;

/**
 * Turns a plane mesh into a thin wedge about the x axis. Its points are (x, y, ±y tan a), so that
 * every area and volume is exactly tan a / π of that of the body of revolution. It uses `plane` up.
 * Collective.
 */
export function makeWedge(plane: Mesh): Mesh {
  const { low, high } = findBounds(plane);
  const middle = (low[2] + high[2]) / 2;
  const sides = new Int8Array(plane.points.length / 3).map((_, point) =>
    plane.points[3 * point + 2] < middle ? -1 : 1,
  );
  const flatFaces = findFlatFaces(plane, sides);
  const axisRadius = AXIS_TOLERANCE * high[1];
  if (low[1] < -axisRadius) {
    const problem = `y is the radius, but the mesh reaches y = ${formatNumber(low[1])}.`;
    throw new SettingError(KEY, `${problem} Mesh only the half above the x axis.`);
  }

  const flanks = [-1, 1].map((side): ListedPatch => ({
    name: side < 0 ? 'wedgeBack' : 'wedgeFront',
    kind: 'wedge',
    faces: flatFaces.filter((face) => sides[pointsOfFace(plane, face)[0]] === side),
  }));
  const folded = foldPoints(plane, sides, axisRadius);
  const hasArea = (face: number): boolean => pointsOfFace(folded, face).length >= 3;
  const rim = listPatches(plane)
    .filter(({ kind }) => kind !== 'empty')
    .map((patch) => ({ ...patch, faces: patch.faces.filter(hasArea) }));
  const wedge = withPatches(folded, [...rim, ...flanks]);
  return { ...wedge, multiplicity: Math.PI / Math.tan(HALF_ANGLE), axis: [1, 0, 0] };
}

/** The faces at the back and the front, of which each cell of a plane mesh has one each. */
function findFlatFaces(mesh: Mesh, sides: Sides): Int32Array {
  if (mesh.multiplicity !== undefined) {
    throw new SettingError(KEY, 'This mesh is a wedge already. Remove this key.');
  }
  const empty = listPatches(mesh).filter(({ kind }) => kind === 'empty');
  const faces = Int32Array.from(empty.flatMap((patch) => [...patch.faces]));
  const isFlat = (face: number): boolean =>
    pointsOfFace(mesh, face).every((point, _, loop) => sides[point] === sides[loop[0]]);
  if (faces.length !== 2 * mesh.cellCount || !faces.every(isFlat)) {
    const remedy = 'Give one, with x along the axis and y as the radius, or remove this key.';
    throw new SettingError(KEY, `Only a 2D mesh in x and y can be axisymmetric. ${remedy}`);
  }
  const wraps = mesh.patches.find(({ partner }) => {
    const [along, across] = partner?.transform.translation ?? [1, 0];
    return !(Math.abs(across) < 1e-6 * Math.abs(along));
  });
  if (wraps) {
    const problem = `Patch "${wraps.name}" is periodic, but not along the x axis.`;
    throw new SettingError(KEY, `${problem} Make it an ordinary patch, or remove this key.`);
  }
  return faces;
}

/** Moves the points onto the wedge's flanks. The two at each place on the axis become one. */
function foldPoints(plane: Mesh, sides: Sides, axisRadius: number): Mesh {
  const { points, addressing } = plane;
  const isOnAxis = (point: number): boolean => plane.points[3 * point + 1] <= axisRadius;
  const twinBehind = new Map<number, number>();
  for (let face = 0; face < plane.owner.length; face++) {
    pointsOfFace(plane, face).forEach((point, index, loop) => {
      const next = loop[(index + 1) % loop.length];
      if (sides[point] === sides[next] || !isOnAxis(point)) return;
      if (sides[point] > 0) twinBehind.set(point, next);
      else twinBehind.set(next, point);
    });
  }

  const kept = countFrom(0, sides.length).filter((point) => !twinBehind.has(point));
  const newPoint = new Int32Array(sides.length);
  kept.forEach((point, k) => {
    const radius = isOnAxis(point) ? 0 : points[3 * point + 1];
    points.set(
      [points[3 * point], radius, radius && sides[point] * radius * Math.tan(HALF_ANGLE)],
      3 * k,
    );
    newPoint[point] = k;
  });
  for (const [front, back] of twinBehind) newPoint[front] = newPoint[back];
  relabelFaces(plane, newPoint);
  const folded = { ...plane, points: points.subarray(0, 3 * kept.length) };
  if (!addressing) return folded;

  const { comm, whole } = addressing;
  const numbers = Float64Array.from(kept, (point) => addressing.points[point]);
  const { places, counts } = renumber(
    comm,
    numbers,
    new Float64Array(kept.length),
    whole.points,
    1,
  );
  addressing.points.set(places);
  const renumbered = {
    whole: { ...whole, points: counts[0] },
    points: addressing.points.subarray(0, kept.length),
  };
  return { ...folded, addressing: { ...addressing, ...renumbered } };
}

/** Renames each face's points, and drops the edges that have shrunk to nothing. */
function relabelFaces({ faceStart, facePoints }: Mesh, newPoint: Int32Array): void {
  for (let face = 0, at = 0, filled = 0; face + 1 < faceStart.length; face++) {
    const end = faceStart[face + 1];
    for (let previous = newPoint[facePoints[end - 1]]; at < end; at++) {
      const point = newPoint[facePoints[at]];
      if (point !== previous) facePoints[filled++] = point;
      previous = point;
    }
    faceStart[face + 1] = filled;
  }
}
