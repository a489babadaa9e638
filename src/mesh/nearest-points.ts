import { quickselect } from 'd3-array';
import { cross, inner, minus, vectorAt, type Vector } from './vector-algebra.js';

const NEIGHBOURS = 12;
const FLAT = 1e-4;
/** A point this near, as a share of the farthest neighbour's distance, is the place itself. */
const SAME_PLACE = 0.01;

/** A k-d tree of scattered points, which interpolates between the nearest by moving least squares (Lancaster and Salkauskas 1981). */
export class NearestPoints {
  /** The middle item of each range parts the rest along one axis. */
  private readonly items: Int32Array;
  private readonly axes: Uint8Array;

  /** `items` are those of the `points` that count. */
  constructor(
    private readonly points: Float64Array,
    items: Int32Array,
  ) {
    this.items = items.slice();
    this.axes = new Uint8Array(items.length);
    this.divide(0, items.length);
  }

  interpolate(place: Vector, valueOf: (item: number) => number): number {
    const { points, items, axes } = this;
    const nearest: { item: number; square: number }[] = [];
    const reach = (): number => nearest[NEIGHBOURS - 1]?.square ?? Infinity;
    const search = (start: number, end: number): void => {
      if (start >= end) return;
      const middle = (start + end) >> 1;
      const item = items[middle];
      const square =
        (place[0] - points[3 * item]) ** 2 +
        (place[1] - points[3 * item + 1]) ** 2 +
        (place[2] - points[3 * item + 2]) ** 2;
      if (square < reach()) {
        nearest.splice(nearest.findLastIndex((other) => other.square <= square) + 1, 0, {
          item,
          square,
        });
        nearest.length = Math.min(nearest.length, NEIGHBOURS);
      }
      const beyond = place[axes[middle]] - points[3 * item + axes[middle]];
      const [near, far] =
        beyond < 0
          ? [
              [start, middle],
              [middle + 1, end],
            ]
          : [
              [middle + 1, end],
              [start, middle],
            ];
      search(near[0], near[1]);
      if (beyond ** 2 < reach()) search(far[0], far[1]);
    };
    search(0, items.length);
    // Each weight falls to 0 at the farthest neighbour, which keeps the result continuous.
    const last = nearest[nearest.length - 1].square;
    if (nearest[0].square <= SAME_PLACE ** 2 * last) return valueOf(nearest[0].item);
    const weights = nearest.map(({ square }) => (Math.sqrt(last / square) - 1) ** 2 + 1e-30);
    return this.fit(
      place,
      nearest.map(({ item }) => item),
      weights,
      valueOf,
    );
  }

  /** The value at `place` of a plane that is fitted to some items, kept within their values. */
  private fit(
    place: Vector,
    items: readonly number[],
    weights: readonly number[],
    valueOf: (item: number) => number,
  ): number {
    const total = weights.reduce((a, b) => a + b);
    const mean = (of: (k: number) => number): number =>
      weights.reduce((sum, weight, k) => sum + (weight / total) * of(k), 0);
    const [values, places] = [
      items.map(valueOf),
      items.map((item) => minus(vectorAt(this.points, item), place)),
    ];
    const centre = [0, 1, 2].map((axis) => mean((k) => places[k][axis]));
    const level = mean((k) => values[k]);
    const ways = places.map((own) => minus(own, centre));
    // A direction in which the points hardly spread gets no slope.
    const stiffening = FLAT * mean((k) => inner(ways[k], ways[k]));
    const [a, b, c] = [0, 1, 2].map((i) =>
      [0, 1, 2].map((j) => mean((k) => ways[k][i] * ways[k][j]) + (i === j ? stiffening : 0)),
    );
    const rises = [0, 1, 2].map((i) => mean((k) => ways[k][i] * (values[k] - level)));
    const slope = [cross(b, c), cross(c, a), cross(a, b)].map(
      (row) => inner(row, rises) / inner(a, cross(b, c)) || 0,
    );
    return Math.min(
      Math.max(level - inner(slope, centre), Math.min(...values)),
      Math.max(...values),
    );
  }

  private divide(start: number, end: number): void {
    if (end - start < 2) return;
    const { points, items } = this;
    const spreads = [0, 1, 2].map((axis) => {
      let [low, high] = [Infinity, -Infinity];
      for (let k = start; k < end; k++)
        [low, high] = [
          Math.min(low, points[3 * items[k] + axis]),
          Math.max(high, points[3 * items[k] + axis]),
        ];
      return high - low;
    });
    const middle = (start + end) >> 1;
    const axis = (this.axes[middle] = spreads.indexOf(Math.max(...spreads)));
    quickselect(
      items,
      middle,
      start,
      end - 1,
      (a, b) => points[3 * Number(a) + axis] - points[3 * Number(b) + axis],
    );
    this.divide(start, middle);
    this.divide(middle + 1, end);
  }
}
