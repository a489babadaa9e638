// The cells from which the value at a point is made.
import type { Location } from './locate.js';
import type { Subdomain } from './subdomain.js';
import { inner as dotOf, minus, times, unit, vectorAt, type Vector } from './vector-algebra.js';
import { difference, dot } from './vectors.js';

export interface Share {
  readonly point: number;
  /** Owned, or in the halo. */
  readonly cell: number;
  /** Those of one point sum to 1. */
  weight: number;
}

/** A number that two cells share if a field is smooth between them. Collective. */
function labelZones(mesh: Subdomain): (cell: number) => number {
  if (mesh.zones.size === 0) return () => 0;
  const labels = new Float64Array(mesh.cellCount + mesh.haloCount);
  // Zones may overlap, and no two sets of these sines have the same sum.
  [...mesh.zones.values()].forEach((cells, zone) => {
    for (const cell of cells) labels[cell] += Math.sin(zone + 1);
  });
  mesh.exchange(labels);
  return (cell) => labels[cell];
}

/**
 * The cell that holds each point, and the neighbours towards which the point lies. A neighbour's
 * weight grows from nothing at the cell's centre to the cell's own at their face, which lessens a
 * profile's jump there, and in regular cells removes it. Fields may jump between zones, which are
 * therefore not mixed. Nor are the cells of a thin, curved layer, whose planes soon leave it.
 * Collective.
 */
export function blendAround(mesh: Subdomain, { points, cells, normals }: Location): Share[] {
  const { inner, innerGeometry, centres } = mesh;
  const zoneOf = labelZones(mesh);
  const images = new Set(mesh.images.map(({ cell }) => cell));
  const held = new Map<number, number[]>();
  const holds = new Uint8Array(mesh.cellCount + mesh.haloCount);
  const shares: Share[] = [];
  cells.forEach((cell, point) => {
    if (cell < 0) return;
    shares.push({ point, cell, weight: 1 });
    if (normals[point]) return;
    holds[cell] = 1;
    held.set(cell, [...(held.get(cell) ?? []), point]);
  });

  const d = new Float64Array(3);
  const addNeighbour = (face: number, from: number, cell: number): void => {
    if (zoneOf(from) !== zoneOf(cell) || images.has(cell)) return;
    difference(d, innerGeometry.centres, face, centres, from);
    const depth = dot(d, 0, innerGeometry.areas, face);
    for (const point of held.get(from) ?? []) {
      difference(d, points, point, centres, from);
      const way = dot(d, 0, innerGeometry.areas, face) / depth;
      if (way > 0) shares.push({ point, cell, weight: Math.min(way, 1) ** 2 });
    }
  };
  for (let face = 0; face < inner.count; face++) {
    if (holds[inner.owner[face]]) addNeighbour(face, inner.owner[face], inner.neighbour[face]);
    if (holds[inner.neighbour[face]]) addNeighbour(face, inner.neighbour[face], inner.owner[face]);
  }

  const sums = new Float64Array(cells.length);
  for (const { point, weight } of shares) sums[point] += weight;
  for (const share of shares) share.weight /= sums[share.point];
  return shares;
}

/** A boundary face of the cell that holds a point, towards which the point lies. */
export interface Wall {
  readonly point: number;
  readonly patch: number;
  readonly face: number;
  /** The nearest place in the face's plane. */
  readonly foot: Vector;
  /** From 0 at the cell's centre to 1 on the face or beyond it. */
  readonly way: number;
}

export function wallsNear({ boundary, centres }: Subdomain, { points, cells }: Location): Wall[] {
  const held = new Map<number, number[]>();
  cells.forEach((cell, point) =>
    held.set(cell, [...(cell >= 0 ? (held.get(cell) ?? []) : []), point]),
  );
  const walls: Wall[] = [];
  boundary.patches.forEach(({ start, end }, patch) => {
    for (let face = start; face < end; face++) {
      for (const point of held.get(boundary.owner[face]) ?? []) {
        const [place, centre] = [vectorAt(points, point), vectorAt(boundary.centres, face)];
        const normal = unit(vectorAt(boundary.areas, face));
        const height = dotOf(minus(place, centre), normal);
        const way = 1 + height / dotOf(minus(centre, vectorAt(centres, cells[point])), normal);
        const foot = minus(place, times(height, normal));
        if (way > 0) walls.push({ point, patch, face, foot, way: way > 1 - 1e-9 ? 1 : way });
      }
    }
  });
  return walls;
}
