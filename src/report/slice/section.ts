import type { VtuGrid } from '../../formats/vtu-reader.js';
import type { Range } from '../axes.js';
import { facesOf } from '../../formats/vtu-shapes.js';
import { isCut, type Plane } from './plane.js';

/** The outlines that a plane cuts from cells of any shape, in its own coordinates u and v [m]. */
export interface Section {
  readonly cells: readonly number[];
  /** Outline k is `edges[start[k]]` up to `edges[start[k + 1]]`, in no order. */
  readonly start: readonly number[];
  /** u and v of one end of an edge, then of the other. */
  readonly edges: Float64Array;
  readonly u: Range;
  readonly v: Range;
}

/** Where the sides of a face pass through the plane. Each pair bounds a stretch within the face. */
function crossingsOf(points: Float64Array, face: number[], plane: Plane): number[][] {
  const { normal, level, axes } = plane;
  const crossings: number[][] = [];
  for (let k = 0; k < face.length; k++) {
    const from = 3 * face[k];
    const to = 3 * face[(k + 1) % face.length];
    const isFalling = points[from + normal] > level;
    if (isFalling === points[to + normal] > level) continue;
    // Always upwards, so that every cell round a side finds the same bits.
    const below = isFalling ? to : from;
    const above = isFalling ? from : to;
    const share =
      (level - points[below + normal]) / (points[above + normal] - points[below + normal]);
    crossings.push(
      axes.map(
        (axis) => points[below + axis] + share * (points[above + axis] - points[below + axis]),
      ),
    );
  }
  if (crossings.length <= 2) return crossings;
  const spread = (k: number): number =>
    Math.max(...crossings.map((point) => Math.abs(point[k] - crossings[0][k])));
  const along = spread(0) > spread(1) ? 0 : 1;
  return crossings.sort((a, b) => a[along] - b[along]);
}

export function cutGrid(grid: VtuGrid, plane: Plane): Section {
  const [cells, start]: number[][] = [[], [0]];
  const [low, high] = [Float64Array.of(Infinity, Infinity), Float64Array.of(-Infinity, -Infinity)];
  let edges = new Float64Array(1024);
  let length = 0;
  for (let cell = 0; cell < grid.types.length; cell++) {
    if (!isCut(grid, cell, plane.normal, plane.level)) continue;
    for (const face of facesOf(grid, cell)) {
      for (const point of crossingsOf(grid.points, face, plane)) {
        if (length === edges.length) {
          const full = edges;
          (edges = new Float64Array(2 * length)).set(full);
        }
        for (let k = 0; k < 2; k++) {
          edges[length++] = point[k];
          low[k] = Math.min(low[k], point[k]);
          high[k] = Math.max(high[k], point[k]);
        }
      }
    }
    cells.push(cell);
    start.push(length);
  }
  return { cells, start, edges, u: [low[0], high[0]], v: [low[1], high[1]] };
}

/** The rising values of u at which the line at height v enters and leaves outline k. */
export function crossingsAt({ start, edges }: Section, k: number, v: number): number[] {
  const crossings: number[] = [];
  for (let at = start[k]; at < start[k + 1]; at += 4) {
    const isFalling = edges[at + 1] > v;
    if (isFalling === edges[at + 3] > v) continue;
    const below = isFalling ? at + 2 : at;
    const above = isFalling ? at : at + 2;
    const share = (v - edges[below + 1]) / (edges[above + 1] - edges[below + 1]);
    crossings.push(edges[below] + share * (edges[above] - edges[below]));
  }
  return crossings.sort((a, b) => a - b);
}
