import { shareObjects } from '../parallel/gather-objects.js';
import { countFrom } from '../support/count-from.js';
import { SettingError, type KeyPath } from '../support/errors.js';
import { plural } from '../support/format.js';
import { runningTotals } from '../support/ranges.js';
import { didYouMean } from '../support/suggest.js';
import {
  listPatches,
  pointsOfFace,
  withPatches,
  copyPolygons,
  type ListedPatch,
  type Polygons,
} from './faces.js';
import type { FaceGeometry } from './geometry.js';
import { measureListedFaces } from './measure.js';
import type { Mesh, Transform } from './mesh.js';
import { countsOf, wholeNumber, commOf } from './piece.js';
import { PointLine, depthOf } from './point-line.js';
import { cornersOf } from './shapes.js';
import { carry, rotationTaking, translationBy } from './transform.js';
import {
  ORIGIN,
  angleAbout,
  cross,
  distance,
  minus,
  norm,
  plus,
  times,
  unit,
  vectorAt,
  type Vector,
} from './vector-algebra.js';
import { describePoint } from './vectors.js';

/** How far a point may be from its image, over the width of its face. */
const TOLERANCE = 0.01;
/** A smaller angle between two patches is taken for rounding in a file [radians]. */
const LEAST_ROTATION = 1e-3;

/** All ranks' faces of a patch, in its order. */
interface WholePatch extends FaceGeometry {
  readonly name: string;
  readonly polygons: Polygons;
  /** Which face of the mesh each is, if this rank has it. */
  readonly own: ReadonlyMap<number, number>;
}

/**
 * Makes two patches periodic, and puts the faces of the second in the order of the first.
 * Errors are reported at `key`. Collective.
 */
export function joinPeriodic(mesh: Mesh, names: readonly string[], key: KeyPath): Mesh {
  const patches = listPatches(mesh);
  const [first, second] = names.map((name) => wholePatch(mesh, findOpenPatch(patches, name, key)));
  const [firstCount, secondCount] = [first, second].map(({ areas }) => areas.length / 3);
  if (first.name === second.name) {
    throw new SettingError(key, `"${first.name}" cannot be its own partner. Name two patches.`);
  }
  if (firstCount !== secondCount) {
    throw new SettingError(
      key,
      `Patch "${first.name}" has ${plural(firstCount, 'face')}, but "${second.name}" has ` +
        `${secondCount}. Periodic patches must be meshed alike.`,
    );
  }

  const ontoSecond = findTransform(first, second);
  const images = matchFaces(mesh, first, second, ontoSecond, key);
  const places = [...images.keys()].filter((place) => second.own.has(images[place]));
  const faces = Int32Array.from(places, (place) => second.own.get(images[place]) as number);
  const joined = patches.map((patch): ListedPatch => {
    if (patch.name === first.name) {
      const partner = { name: second.name, transform: findTransform(second, first) };
      return { ...patch, kind: 'periodic', partner };
    }
    if (patch.name !== second.name) return patch;
    const partner = { name: first.name, transform: ontoSecond };
    return { ...patch, kind: 'periodic', partner, faces, places };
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

function wholePatch(mesh: Mesh, { name, faces }: ListedPatch): WholePatch {
  const { start } = countsOf(mesh).patches[mesh.patches.findIndex((patch) => patch.name === name)];
  const places = Array.from(faces, (face) => wholeNumber(mesh, 'faces', face) - start);
  const parts = shareObjects(commOf(mesh), { places, polygons: copyPolygons(mesh, faces) });
  const loops: Float64Array[] = [];
  for (const {
    places,
    polygons: { points, faceStart },
  } of parts)
    places.forEach(
      (place, k) => (loops[place] = points.subarray(3 * faceStart[k], 3 * faceStart[k + 1])),
    );
  const faceStart = runningTotals(loops.map(({ length }) => length / 3));
  const facePoints = countFrom(0, faceStart[loops.length]);
  const polygons = { faceStart, facePoints, points: new Float64Array(3 * facePoints.length) };
  loops.forEach((loop, place) => polygons.points.set(loop, 3 * faceStart[place]));
  const own = new Map(places.map((place, k) => [place, faces[k]]));
  return { name, polygons, own, ...measureListedFaces(polygons, countFrom(0, loops.length)) };
}

function summarise({ areas, centres }: WholePatch): { centre: Vector; normal: Vector } {
  let areaVector = ORIGIN;
  let moment = ORIGIN;
  let total = 0;
  for (let index = 0; index < areas.length / 3; index++) {
    const area = vectorAt(areas, index);
    areaVector = plus(areaVector, area);
    moment = plus(moment, times(norm(area), vectorAt(centres, index)));
    total += norm(area);
  }
  return { centre: times(1 / total, moment), normal: unit(areaVector) };
}

/** The motion that takes one patch's centre to the other's, and its outward normal to the inward. */
function findTransform(from: WholePatch, to: WholePatch): Transform {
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

/**
 * The face of `to` onto which `transform` carries each face of `from`. Each is made to start at the image
 * of the other's first point, which OpenFOAM requires of a mesh that we export.
 */
function matchFaces(
  mesh: Mesh,
  from: WholePatch,
  to: WholePatch,
  transform: Transform,
  key: KeyPath,
): Int32Array {
  const line = new PointLine(to.centres);
  return countFrom(0, from.areas.length / 3).map((index) => {
    const centre = vectorAt(from.centres, index);
    const corners = cornersOf(from.polygons, index);
    const reach = corners.reduce((most, corner) => Math.max(most, distance(corner, centre)), 0);
    const tolerance = (TOLERANCE * norm(vectorAt(from.areas, index))) / (2 * reach);

    const images = corners.map((corner) => carry(transform, corner));
    const depth = depthOf(Float64Array.from(carry(transform, centre)), 0);
    const end = line.countBefore(depth + tolerance);
    for (let k = line.countBefore(depth - tolerance); k < end; k++) {
      const first = findFirstCorner(cornersOf(to.polygons, line.order[k]), images, tolerance);
      if (first < 0) continue;
      const face = to.own.get(line.order[k]);
      const loop = face === undefined ? undefined : pointsOfFace(mesh, face);
      loop?.set([...loop.subarray(first), ...loop.subarray(0, first)]);
      return line.order[k];
    }
    throw new SettingError(
      key,
      `The face of "${from.name}" at ${describePoint(centre, 0)} has no match on "${to.name}". ` +
        'Periodic patches must be meshed alike, and differ only by a translation or a rotation.',
    );
  });
}

/** The corner of a `loop` from which it has the `images` in the opposite sense, or −1. */
function findFirstCorner(loop: Vector[], images: Vector[], tolerance: number): number {
  const size = loop.length;
  const fitsFrom = (first: number): boolean =>
    images.every(
      (image, index) => distance(loop[(first + size - index) % size], image) <= tolerance,
    );
  return size === images.length ? loop.findIndex((_, start) => fitsFrom(start)) : -1;
}
