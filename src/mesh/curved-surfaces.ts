// Flat faces cut inside a curved surface, perhaps by more than a coating on it is thick. A point
// that is given in the true geometry then has to move with the surface, to stay in its material.
import { LuFactors } from '../linear/direct/lu.js';
import type { Communicator } from '../parallel/communicator.js';
import { shareObjects } from '../parallel/gather-objects.js';
import { pointsOfFace, copyPolygons, type Polygons } from './faces.js';
import type { Mesh } from './mesh.js';
import { fillAcrossCuts, commOf, wholeNumber } from './piece.js';
import { depthOf, PointLine } from './point-line.js';
import { cornersOf } from './shapes.js';
import {
  between,
  cross,
  distance,
  inner,
  minus,
  norm,
  ORIGIN,
  plus,
  times,
  unit,
  vectorAt,
  type Vector,
} from './vector-algebra.js';

/** Faces that meet at a larger angle than this lie across an edge of the body. */
const SMOOTH = Math.cos((40 * Math.PI) / 180);
/** The weight of a face's own corners in the fit, and that which keeps an unknown curvature at zero. */
const WEIGHTS = { own: 1e3, ridge: 1e-7 };
/** A fit that misses the corners by more than this share of its bulge has met a crease, not a curve. */
const MISFIT = 0.5;
/** A point that is more than this many bulges from the surface cannot be taken for one beyond it. */
const DEEPEST = 3;

export interface Faceted {
  readonly point: Vector;
  /** At the same depth, but nearer the face's centre, where no other face's plane is in the way. */
  readonly sheltered: Vector;
  readonly normal: Vector;
  /** The face's area times the height of the true surface over its centre [m³]. */
  readonly bulge: number;
}

interface Facet {
  /** Its number in the whole mesh, and those of its points. */
  readonly face: number;
  readonly points: readonly number[];
  /** The same for all faces of the boundary, or between the same two zones. */
  readonly surface: number;
  readonly corners: readonly Vector[];
  readonly centre: Vector;
  readonly normal: Vector;
  readonly area: number;
}

/** This rank's faces on patches and between zones, which outlive its piece. */
export interface Surfaces extends Polygons {
  readonly comm: Communicator;
  /** The whole mesh's number for each face, and for each corner's point. */
  readonly faceNumbers: readonly number[];
  readonly pointNumbers: readonly number[];
  /** The surface of each face. */
  readonly surfaceOf: readonly number[];
}

/** For each point that lies near a curved patch or interface, its place in the mesh as it is. Collective. */
export function ontoFacets(surfaces: Surfaces, places: readonly Vector[]): (Faceted | undefined)[] {
  const { comm, faceNumbers, pointNumbers } = surfaces;
  const rivals = shareObjects(comm, findNearest(surfaces, places));
  const nearest = places.map(
    (_, k) =>
      rivals
        .flatMap((own) => own[k] ?? [])
        .sort((a, b) => a.score - b.score || a.facet.face - b.facet.face)
        .at(0)?.facet,
  );
  const facetsAt = new Map(
    nearest
      .flatMap((facet) => facet?.points ?? [])
      .map((point) => [point, new Map<number, Facet>()]),
  );
  const touching = [...faceNumbers.keys()]
    .filter((face) =>
      pointsOfFace(surfaces, face).some((corner) => facetsAt.has(pointNumbers[corner])),
    )
    .map((face) => facetOf(surfaces, face));
  for (const facet of shareObjects(comm, touching)
    .flat()
    .sort((a, b) => a.face - b.face))
    for (const point of facet.points) facetsAt.get(point)?.set(facet.face, facet);

  return nearest.map((facet, k) => {
    if (!facet) return undefined;
    const around = [
      ...new Set(facet.points.flatMap((point) => [...(facetsAt.get(point)?.values() ?? [])])),
    ]
      .filter(({ face, surface }) => face !== facet.face && surface === facet.surface)
      .filter(({ normal }) => Math.abs(inner(normal, facet.normal)) > SMOOTH);
    const heightAt = fitSurface(
      facet,
      around.flatMap(({ corners }) => corners),
    );
    if (!heightAt) return undefined;
    const point = minus(places[k], times(heightAt(places[k]), facet.normal));
    const { centre, normal } = facet;
    const [depth, sag] = [inner(minus(point, centre), normal), Math.abs(heightAt(centre))];
    if (Math.abs(depth) > DEEPEST * sag) return undefined;
    const beneathCentre = plus(centre, times(depth, normal));
    return {
      point,
      sheltered: between(point, beneathCentre, 0.5),
      normal,
      bulge: facet.area * sag,
    };
  });
}

/** Collective. */
export function surfacesOf(mesh: Mesh): Surfaces {
  const { patches, zones = [], cellCount, owner, neighbour, addressing } = mesh;
  const surfaces = new Map<number, number>();
  for (const { kind, start, count } of patches)
    for (let face = start; kind === 'boundary' && face < start + count; face++)
      surfaces.set(face, -1);
  if (zones.length > 0) {
    const zoneOf = new Int32Array(addressing?.cells.length ?? cellCount);
    zones.forEach(({ cells }, zone) => cells.forEach((cell) => (zoneOf[cell] = zone + 1)));
    fillAcrossCuts(mesh, zoneOf);
    for (let face = 0; face < neighbour.length; face++) {
      const a = zoneOf[owner[face]];
      const b = zoneOf[neighbour[face]];
      if (a !== b && owner[face] < cellCount)
        surfaces.set(face, Math.min(a, b) * (zones.length + 1) + Math.max(a, b));
    }
  }
  const faces = [...surfaces.keys()];
  return {
    ...copyPolygons(mesh, faces),
    comm: commOf(mesh),
    faceNumbers: faces.map((face) => wholeNumber(mesh, 'faces', face)),
    pointNumbers: faces.flatMap((face) =>
      Array.from(pointsOfFace(mesh, face), (point) => wholeNumber(mesh, 'points', point)),
    ),
    surfaceOf: [...surfaces.values()],
  };
}

function facetOf(mesh: Surfaces, face: number): Facet {
  const corners = cornersOf(mesh, face);
  const middle = corners.reduce((mean, corner, k) => between(mean, corner, 1 / (k + 1)));
  let [vector, moment, total] = [ORIGIN, ORIGIN, 0];
  corners.forEach((a, k) => {
    const b = corners[(k + 1) % corners.length];
    const part = times(0.5, cross(minus(a, middle), minus(b, middle)));
    vector = plus(vector, part);
    moment = plus(moment, times(norm(part) / 3, plus(plus(a, b), middle)));
    total += norm(part);
  });
  return {
    face: mesh.faceNumbers[face],
    points: mesh.pointNumbers.slice(mesh.faceStart[face], mesh.faceStart[face + 1]),
    surface: mesh.surfaceOf[face],
    corners,
    centre: times(1 / total, moment),
    normal: unit(vector),
    area: norm(vector),
  };
}

/** The face that each point lies over or under, by no more than the face's shortest side. */
function findNearest(
  mesh: Surfaces,
  places: readonly Vector[],
): ({ facet: Facet; score: number } | undefined)[] {
  const line = new PointLine(Float64Array.from(places.flat()));
  const best: ReturnType<typeof findNearest> = [];
  for (const face of mesh.faceNumbers.keys()) {
    const [first, ...others] = pointsOfFace(mesh, face);
    const origin = vectorAt(mesh.points, first);
    const reach =
      2 * Math.max(...others.map((point) => distance(origin, vectorAt(mesh.points, point))));
    const depth = depthOf(mesh.points, first);
    let facet: Facet | undefined;
    for (let k = line.countBefore(depth - reach); line.depths[k] <= depth + reach; k++) {
      const place = places[line.order[k]];
      if (distance(place, origin) > reach) continue;
      const { corners, centre, normal } = (facet ??= facetOf(mesh, face));
      const sides = corners.map((corner, i) => minus(corners[(i + 1) % corners.length], corner));
      const beside = Math.max(
        0,
        ...sides.map((side, i) => inner(minus(place, corners[i]), unit(cross(side, normal))) || 0),
      );
      const away = Math.abs(inner(minus(place, centre), normal)) + 10 * beside;
      const isNear = away < Math.min(...sides.map((side) => norm(side) || Infinity));
      if (isNear && away < (best[line.order[k]]?.score ?? Infinity))
        best[line.order[k]] = { facet, score: away };
    }
  }
  return best;
}

/**
 * Fits z − ½kz² = a quadratic in the face's plane to the corners of a face and of those around it,
 * where k is the larger curvature. That is exact for a sphere and a cylinder. Returns the height z
 * of the surface at a place, unless the surface is flat or creased.
 */
function fitSurface(
  { corners, centre, normal }: Facet,
  around: readonly Vector[],
): ((place: Vector) => number) | undefined {
  const across = unit(cross(normal, minus(corners[1], corners[0])));
  const axes = [across, cross(across, normal)];
  const widths = axes.map((axis) =>
    Math.max(...corners.map((corner) => Math.abs(inner(minus(corner, centre), axis)))),
  );
  const termsAt = (place: Vector): number[] => {
    const [u, v] = axes.map((axis, k) => inner(minus(place, centre), axis) / widths[k]);
    return [1, u, v, (u * u) / 2, u * v, (v * v) / 2];
  };
  const rows = [...corners, ...around].map((corner, k) => ({
    terms: termsAt(corner),
    z: inner(minus(corner, centre), normal),
    weight: k < corners.length ? WEIGHTS.own : 1,
  }));
  const sumOf = (term: (row: (typeof rows)[number]) => number): number =>
    rows.reduce((sum, row) => sum + row.weight * term(row), 0);
  const matrix = Float64Array.from({ length: 36 }, (_, at) => {
    const [i, j] = [Math.floor(at / 6), at % 6];
    return sumOf(({ terms }) => terms[i] * terms[j]) + (i === j && i > 2 ? WEIGHTS.ridge : 0);
  });
  const factors = new LuFactors(matrix, 6);
  const fit = new Float64Array(6);
  const quadratic = (terms: readonly number[]): number =>
    terms.reduce((sum, term, i) => sum + term * fit[i], 0);
  let k = 0;
  for (let pass = 0; pass < 3; pass++) {
    fit.forEach((_, i) => (fit[i] = sumOf(({ terms, z }) => terms[i] * (z - (k * z * z) / 2))));
    factors.solve(fit);
    const [uu, uv, vv] = [
      fit[3] / widths[0] ** 2,
      fit[4] / (widths[0] * widths[1]),
      fit[5] / widths[1] ** 2,
    ];
    k = (uu + vv) / 2 + Math.sign(uu + vv) * Math.hypot((uu - vv) / 2, uv);
  }
  const misses = rows.map(({ terms, z }) => quadratic(terms) - z + (k * z * z) / 2);
  const misfit = Math.hypot(...misses) / Math.sqrt(rows.length);
  if (!(misfit < MISFIT * Math.abs(fit[0]) && Math.abs(fit[0]) > 1e-9 * Math.min(...widths)))
    return undefined;
  return (place) => {
    const z = quadratic(termsAt(place));
    return z + (k * z * z) / 2;
  };
}
