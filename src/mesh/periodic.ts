import { SettingError, type KeyPath } from '../support/errors.js';
import { plural } from '../support/format.js';
import { didYouMean } from '../support/suggest.js';
import { listPatches, pointsOfFace, withPatches, type ListedPatch } from './faces.js';
import type { FaceGeometry } from './geometry.js';
import { measureListedFaces } from './measure.js';
import type { Mesh, Transform } from './mesh.js';
import { PointLine, depthOf } from './point-line.js';
import { carry, rotationTaking, translationBy } from './transform.js';
import { ORIGIN, angleAbout, cross, distance, minus, norm } from './vector-algebra.js';
import { plus, times, unit, vectorAt, type Vector } from './vector-algebra.js';
import { describePoint } from './vectors.js';

/** How far a point may be from its image, over the width of its face. */
const TOLERANCE = 0.01;
/** A smaller angle between two patches is taken for rounding in a file [radians]. */
const LEAST_ROTATION = 1e-3;

type MeasuredPatch = ListedPatch & FaceGeometry;

/**
 * Makes two patches periodic, and puts the faces of the second in the order of the first.
 * Errors are reported at `key`.
 */
export function joinPeriodic(mesh: Mesh, names: readonly string[], key: KeyPath): Mesh {
  const patches = listPatches(mesh);
  const [first, second] = names.map((name): MeasuredPatch => {
    const patch = findOpenPatch(patches, name, key);
    return { ...patch, ...measureListedFaces(mesh, patch.faces) };
  });
  if (first.name === second.name) {
    throw new SettingError(key, `"${first.name}" cannot be its own partner. Name two patches.`);
  }
  if (first.faces.length !== second.faces.length) {
    throw new SettingError(
      key,
      `Patch "${first.name}" has ${plural(first.faces.length, 'face')}, but "${second.name}" has ` +
        `${second.faces.length}. Periodic patches must be meshed alike.`,
    );
  }

  const ontoSecond = findTransform(first, second);
  const images = matchFaces(mesh, first, second, ontoSecond, key);
  const joined = patches.map((patch): ListedPatch => {
    if (patch.name === first.name) {
      const partner = { name: second.name, transform: findTransform(second, first) };
      return { ...patch, kind: 'periodic', partner };
    }
    if (patch.name !== second.name) return patch;
    const partner = { name: first.name, transform: ontoSecond };
    return { ...patch, kind: 'periodic', partner, faces: images };
  });
  return withPatches(mesh, joined);
}

function findOpenPatch(patches: readonly ListedPatch[], name: string, key: KeyPath): ListedPatch {
  const patch = patches.find((candidate) => candidate.name === name);
  if (patch?.kind === 'boundary') return patch;
  if (patch) {
    throw new SettingError(key, `Patch "${name}" is already ${patch.kind}. Name another.`);
  }
  const names = patches.filter(({ kind }) => kind === 'boundary').map((open) => open.name);
  const advice = didYouMean(name, names) || ` Its patches are ${names.join(', ')}.`;
  throw new SettingError(key, `The mesh has no patch "${name}".${advice}`);
}

function summarise({ faces, areas, centres }: MeasuredPatch): { centre: Vector; normal: Vector } {
  let areaVector = ORIGIN;
  let moment = ORIGIN;
  let total = 0;
  for (let index = 0; index < faces.length; index++) {
    const area = vectorAt(areas, index);
    areaVector = plus(areaVector, area);
    moment = plus(moment, times(norm(area), vectorAt(centres, index)));
    total += norm(area);
  }
  return { centre: times(1 / total, moment), normal: unit(areaVector) };
}

/** The motion that takes one patch's centre to the other's, and its outward normal to the inward. */
function findTransform(from: MeasuredPatch, to: MeasuredPatch): Transform {
  const source = summarise(from);
  const target = summarise(to);
  const inward = times(-1, target.normal);
  const shift = minus(target.centre, source.centre);
  const swing = minus(inward, source.normal);
  if (!(norm(swing) > LEAST_ROTATION)) return translationBy(shift);

  // A rotation changes nothing along its axis, which is thus normal to both changes.
  const axis = unit(cross(shift, swing));
  const angle = angleAbout(axis, source.normal, inward);
  return rotationTaking(source.centre, target.centre, axis, angle);
}

/** The face of `to` onto which `transform` carries each face of `from`. */
function matchFaces(
  mesh: Mesh,
  from: MeasuredPatch,
  to: MeasuredPatch,
  transform: Transform,
  key: KeyPath,
): Int32Array {
  const line = new PointLine(to.centres);
  return from.faces.map((face, index) => {
    const centre = vectorAt(from.centres, index);
    const corners = Array.from(pointsOfFace(mesh, face), (point) => vectorAt(mesh.points, point));
    const reach = corners.reduce((most, corner) => Math.max(most, distance(corner, centre)), 0);
    const tolerance = (TOLERANCE * norm(vectorAt(from.areas, index))) / (2 * reach);

    const images = corners.map((corner) => carry(transform, corner));
    const depth = depthOf(Float64Array.from(carry(transform, centre)), 0);
    const end = line.countBefore(depth + tolerance);
    for (let k = line.countBefore(depth - tolerance); k < end; k++) {
      const candidate = to.faces[line.order[k]];
      if (alignFace(mesh, candidate, images, tolerance)) return candidate;
    }
    throw new SettingError(
      key,
      `The face of "${from.name}" at ${describePoint(centre, 0)} has no match on "${to.name}". ` +
        'Periodic patches must be meshed alike, and differ only by a translation or a rotation.',
    );
  });
}

/**
 * Whether the face has these corners, in the opposite sense. If so it is made to start at the
 * first of them, which OpenFOAM requires of a mesh that we export.
 */
function alignFace(mesh: Mesh, face: number, corners: Vector[], tolerance: number): boolean {
  const loop = pointsOfFace(mesh, face);
  const size = loop.length;
  const isAt = (point: number, corner: Vector): boolean =>
    distance(vectorAt(mesh.points, point), corner) <= tolerance;
  const fitsFrom = (first: number): boolean =>
    corners.every((corner, index) => isAt(loop[(first + size - index) % size], corner));

  const first = size === corners.length ? loop.findIndex((_, start) => fitsFrom(start)) : -1;
  if (first >= 0) loop.set([...loop.subarray(first), ...loop.subarray(0, first)]);
  return first >= 0;
}
