import { countBelow } from '../support/bisect.js';
import { countFrom } from '../support/count-from.js';
import { unit } from './vector-algebra.js';
import { dot } from './vectors.js';

/** A unit vector along which even the points of a regular grid spread out. */
const OBLIQUE = Float64Array.from(unit([1, Math.SQRT2, Math.PI]));

/** How far item i lies along the line. Two points differ in depth by their distance at most. */
export const depthOf = (points: Float64Array, i: number): number => dot(points, i, OBLIQUE, 0);

/** Points sorted by depth, to find the few that may be near a place. */
export class PointLine {
  /** The points' numbers. */
  readonly order: Int32Array;
  /** In that order, and so ascending. */
  readonly depths: Float64Array;

  constructor(points: Float64Array) {
    const depths = new Float64Array(points.length / 3).map((_, point) => depthOf(points, point));
    this.order = countFrom(0, depths.length).sort((a, b) => depths[a] - depths[b]);
    this.depths = Float64Array.from(this.order, (point) => depths[point]);
  }

  countBefore(depth: number): number {
    return countBelow(this.depths, depth);
  }
}
