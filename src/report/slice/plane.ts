// Where a mesh is cut.
import { AXES } from '../../support/axes.js';
import type { VtuGrid } from '../../formats/vtu-reader.js';
import { InputError } from '../../support/errors.js';
import { formatNumber } from '../../support/format.js';
import { shorten } from '../../support/text.js';
import type { Range } from '../axes.js';
import { centroidOf } from '../../formats/vtu-shapes.js';

export interface PlaneChoice {
  readonly normal: number;
  /** By default, the middle of the mesh [m]. */
  readonly position?: number;
}

export interface Plane extends Required<PlaneChoice> {
  /** The position, moved off any faces that lie in the plane. */
  readonly level: number;
  /** The axes that run to the right and upwards in a picture. */
  readonly axes: readonly [number, number];
  /** 3, or the dimensions of a mesh that the plane shows whole. */
  readonly dimensions: number;
}

/** Reads `y` or `x=0.25`. */
export function parsePlane(text: string): PlaneChoice {
  const [, axis, number] = /^\s*([xyz])\s*(?:=\s*(\S+)\s*)?$/i.exec(text) ?? [];
  const position = number === undefined ? undefined : Number(number);
  if (axis && Number.isFinite(position ?? 0)) {
    return { normal: AXES.indexOf(axis.toLowerCase()), position };
  }
  throw new InputError(
    `--slice: "${shorten(text)}" is not a plane. Give x, y or z, or a position in metres such as x=0.25.`,
  );
}

export function isCut(grid: VtuGrid, cell: number, normal: number, level: number): boolean {
  const { points, connectivity, offsets } = grid;
  const first = cell > 0 ? offsets[cell - 1] : 0;
  const isAbove = points[3 * connectivity[first] + normal] > level;
  for (let at = first + 1; at < offsets[cell]; at++) {
    if (points[3 * connectivity[at] + normal] > level !== isAbove) return true;
  }
  return false;
}

function spanOf({ points }: VtuGrid, axis: number): Range {
  let [low, high] = [Infinity, -Infinity];
  for (let at = axis; at < points.length; at += 3) {
    low = Math.min(low, points[at]);
    high = Math.max(high, points[at]);
  }
  return [low, high];
}

/** Slightly nearer the middle of the span, so that a plane on the boundary cuts cells too. */
export function levelNear(position: number, [low, high]: Range): number {
  const nudge = 1e-6 * (high - low);
  return position > (low + high) / 2 + nudge ? position - nudge : position + nudge;
}

/** Without a choice: the plane of a 1D or 2D mesh, or else the middle in z. */
export function findPlane(grid: VtuGrid, choice?: PlaneChoice): Plane {
  const spans = AXES.map((_, axis) => spanOf(grid, axis));
  const middles = spans.map(([low, high]) =>
    Math.abs(low + high) < 1e-9 * (high - low) ? 0 : (low + high) / 2,
  );
  const cuts = (axis: number, position: number) => (_: number, cell: number) =>
    isCut(grid, cell, axis, levelNear(position, spans[axis]));
  const flatAxes = [2, 1, 0].filter((axis) => grid.types.every(cuts(axis, middles[axis])));

  const normal = choice?.normal ?? flatAxes[0] ?? 2;
  let position = choice?.position ?? middles[normal];
  if (!grid.types.some(cuts(normal, position))) {
    if (choice?.position !== undefined) {
      const [low, high] = spans[normal].map((end) => formatNumber(end));
      throw new InputError(
        `--slice: the plane ${AXES[normal]} = ${position} cuts no cell. Choose one within the mesh, which runs from ${low} to ${high} m.`,
      );
    }
    position = centroidOf(grid, 0)[normal]; // The middle lies between two bodies.
  }
  const dimensions = flatAxes.includes(normal) ? Math.max(1, 3 - flatAxes.length) : 3;
  const [right, up] = [0, 1, 2].filter((axis) => axis !== normal);
  const isUpright = dimensions === 1 && !flatAxes.includes(up);
  const axes = isUpright ? ([up, right] as const) : ([right, up] as const);
  return { normal, position, level: levelNear(position, spans[normal]), axes, dimensions };
}
