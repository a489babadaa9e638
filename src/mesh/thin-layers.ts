import { LuFactors } from '../linear/direct/lu.js';
import type { Location } from './locate.js';
import type { Subdomain } from './subdomain.js';
import { inner as dot, minus, times, unit, vectorAt, type Vector } from './vector-algebra.js';

/** The gradient along a layer is the sum of `vector` times each neighbour's excess over the point's cell. */
export interface LayerStencil {
  readonly point: number;
  readonly normal: Vector;
  readonly neighbours: { readonly cell: number; vector: Vector }[];
}

/** Keeps the fit regular along the normal, and along any direction that has no neighbour. */
const RIDGE = 1e-9;

/**
 * A thin, curved layer bends away from its cell's plane by more than it is thick, so the cell's own
 * gradient along it is mostly error. These fits treat the neighbours in the layer as if it were flat.
 */
export function layerStencils(
  { inner, innerGeometry, centres, images }: Subdomain,
  { cells, normals }: Location,
): LayerStencil[] {
  const byCell = new Map<number, LayerStencil[]>();
  normals.forEach((normal, point) => {
    if (normal && cells[point] >= 0)
      byCell.set(cells[point], [
        ...(byCell.get(cells[point]) ?? []),
        { point, normal, neighbours: [] },
      ]);
  });
  const isImage = new Set(images.map(({ cell }) => cell));
  const add = (face: number, from: number, cell: number): void => {
    for (const { normal, neighbours } of byCell.get(from) ?? []) {
      if (
        isImage.has(cell) ||
        Math.abs(dot(unit(vectorAt(innerGeometry.areas, face)), normal)) > Math.SQRT1_2
      )
        continue;
      const d = minus(vectorAt(centres, cell), vectorAt(centres, from));
      const along = minus(d, times(dot(d, normal), normal));
      neighbours.push({ cell, vector: times(1 / dot(along, along), along) });
    }
  };
  for (let face = 0; byCell.size > 0 && face < inner.count; face++) {
    add(face, inner.owner[face], inner.neighbour[face]);
    add(face, inner.neighbour[face], inner.owner[face]);
  }

  const stencils = [...byCell.values()].flat();
  for (const { neighbours } of stencils) {
    const ways = neighbours.map(({ vector }) => unit(vector));
    const moments = Float64Array.from({ length: 9 }, (_, k) =>
      ways.reduce((sum, way) => sum + way[k % 3] * way[Math.floor(k / 3)], k % 4 === 0 ? RIDGE : 0),
    );
    const factors = new LuFactors(moments, 3);
    for (const neighbour of neighbours) {
      const solution = Float64Array.from(neighbour.vector);
      factors.solve(solution);
      neighbour.vector = [...solution];
    }
  }
  return stencils;
}
