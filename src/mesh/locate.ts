import type { Faceted } from './curved-surfaces.js';
import type { Vector } from './vector-algebra.js';
import type { FaceGeometry } from './geometry.js';
import { PointLine, depthOf } from './point-line.js';
import type { Subdomain } from './subdomain.js';
import { difference, dot } from './vectors.js';

/** No corner of a convex cell is further from its centroid than this many times a face centre. */
const CORNER_REACH = 3;

/** A point is on a face within this share of the cell's depth. */
const ON_FACE = 1e-9;
/** A cell is thin if the true surface bulges over its face by this share of its thickness. */
const THIN = 0.5;

interface Candidate {
  readonly point: number;
  /** How far the point is beyond the face that excludes it most; negative inside the cell [m]. */
  outside: number;
  excluded: boolean;
  /** What it is taken to lie further inside, so that a point on the boundary goes to a cell with a face there. */
  favour: number;
}

type FaceVisitor = (cell: number, faces: FaceGeometry, face: number, outward: number) => void;

function forEachCellFace(mesh: Subdomain, visit: FaceVisitor): void {
  const { inner, innerGeometry, boundary } = mesh;
  for (let f = 0; f < inner.count; f++) {
    visit(inner.owner[f], innerGeometry, f, 1);
    if (inner.neighbour[f] < mesh.cellCount) visit(inner.neighbour[f], innerGeometry, f, -1);
  }
  for (let f = 0; f < boundary.count; f++) visit(boundary.owner[f], boundary, f, 1);
}

/** The points near enough to each cell to lie in it. */
function findCandidates(mesh: Subdomain, points: Float64Array): Map<number, Candidate[]> {
  const d = new Float64Array(3);
  const reaches = new Float32Array(mesh.cellCount);
  forEachCellFace(mesh, (cell, faces, face) => {
    difference(d, faces.centres, face, mesh.centres, cell);
    reaches[cell] = Math.max(reaches[cell], CORNER_REACH * Math.sqrt(dot(d, 0, d, 0)));
  });

  const line = new PointLine(points);
  const { order, depths } = line;
  const candidates = new Map<number, Candidate[]>();
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const depth = depthOf(mesh.centres, cell);
    const reach = reaches[cell];
    const first = line.countBefore(depth - reach);
    for (let k = first; k < depths.length && depths[k] <= depth + reach; k++) {
      difference(d, points, order[k], mesh.centres, cell);
      if (dot(d, 0, d, 0) > reach * reach) continue;
      if (!candidates.has(cell)) candidates.set(cell, []);
      candidates
        .get(cell)
        ?.push({ point: order[k], outside: -Infinity, excluded: false, favour: 0 });
    }
  }
  return candidates;
}

/** What `locatePoints` gives in place of a cell. */
const ON_ANOTHER_RANK = -1;
export const OUTSIDE_MESH = -2;

/**
 * The owned cell that holds each point. A point on a face or corner goes to one cell, and to the
 * same one whatever the partition. Collective.
 */
function locatePoints(mesh: Subdomain, points: Float64Array): Int32Array {
  const cells = new Int32Array(points.length / 3).fill(ON_ANOTHER_RANK);
  if (cells.length === 0) return cells;
  const candidates = findCandidates(mesh, points);
  const isNear = new Uint8Array(mesh.cellCount);
  for (const cell of candidates.keys()) isNear[cell] = 1;

  const d = new Float64Array(3);
  forEachCellFace(mesh, (cell, faces, face, outward) => {
    if (!isNear[cell]) return;
    const { areas, centres } = faces;
    const area = Math.sqrt(dot(areas, face, areas, face));
    if (area === 0) return;
    difference(d, centres, face, mesh.centres, cell);
    const depth = Math.abs(dot(d, 0, areas, face)) / area;
    for (const candidate of candidates.get(cell) ?? []) {
      difference(d, points, candidate.point, centres, face);
      const beyond = (outward * dot(d, 0, areas, face)) / area;
      candidate.outside = Math.max(candidate.outside, beyond);
      // Flat faces cut inside a curved surface, so a point may lie up to half a cell outside.
      candidate.excluded ||= beyond > depth;
      if (faces === mesh.boundary && Math.abs(beyond) < ON_FACE * depth)
        candidate.favour += 10 * ON_FACE * depth;
    }
  });

  const best = Array.from(cells, () => ({ cell: -1, outside: Infinity, number: Infinity }));
  for (const [cell, near] of candidates) {
    const number = mesh.globalCell[cell];
    for (const { point, excluded, favour, ...candidate } of near) {
      const outside = candidate.outside - favour;
      const lead = best[point].outside - outside || best[point].number - number;
      if (!excluded && lead > 0) best[point] = { cell, outside, number };
    }
  }
  best.forEach(({ cell, outside, number }, point) => {
    const leastOutside = mesh.comm.min(outside);
    const winner = mesh.comm.min(outside === leastOutside ? number : Infinity);
    if (winner === Infinity) cells[point] = OUTSIDE_MESH;
    else if (winner === number) cells[point] = cell;
  });
  return cells;
}

export interface Place {
  readonly point: Vector;
  /** Given near a curved surface. */
  readonly faceted?: Faceted;
}

export interface Location {
  /** x, y, z of each point, in the mesh as it is. */
  readonly points: Float64Array;
  /** The owned cell that holds each, or else a negative number. */
  readonly cells: Int32Array;
  /** For a point in a thin, curved layer, the normal of that. */
  readonly normals: readonly (Vector | undefined)[];
}

/** Collective. */
export function locate(mesh: Subdomain, places: readonly Place[]): Location {
  const points = Float64Array.from(places.flatMap(({ point }) => point));
  const cells = locatePoints(mesh, points);
  if (places.every(({ faceted }) => !faceted)) return { points, cells, normals: [] };
  const moved = locatePoints(
    mesh,
    Float64Array.from(places.flatMap(({ point, faceted }) => faceted?.sheltered ?? point)),
  );
  const moves = Float64Array.from(places, ({ faceted }, k) =>
    Number(
      [cells[k], moved[k]].some(
        (cell) => cell >= 0 && (faceted?.bulge ?? 0) > THIN * mesh.volumes[cell],
      ),
    ),
  );
  mesh.comm.sumEach(moves);
  const normals = places.map(({ faceted }, k) => {
    if (!faceted || !moves[k] || moved[k] === OUTSIDE_MESH) return undefined;
    points.set(faceted.point, 3 * k);
    cells[k] = moved[k];
    return faceted.normal;
  });
  return { points, cells, normals };
}
