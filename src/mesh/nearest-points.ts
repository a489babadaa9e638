import { quickselect } from 'd3-array';

const NEIGHBOURS = 8;

/** A k-d tree of scattered points, which interpolates between the nearest by the inverse square of their distance (Shepard 1968). */
export class NearestPoints {
  /** The middle item of each range parts the rest along one axis. */
  private readonly items: Int32Array;
  private readonly axes: Uint8Array;

  /** `items` are those of the `points` that count. */
  constructor(private readonly points: Float64Array, items: Int32Array) {
    this.items = items.slice();
    this.axes = new Uint8Array(items.length);
    this.divide(0, items.length);
  }

  interpolate(place: readonly number[], valueOf: (item: number) => number): number {
    const { points, items, axes } = this;
    const nearest: { item: number; square: number }[] = [];
    const reach = (): number => nearest[NEIGHBOURS - 1]?.square ?? Infinity;
    const search = (start: number, end: number): void => {
      if (start >= end) return;
      const middle = (start + end) >> 1;
      const item = items[middle];
      const square = (place[0] - points[3 * item]) ** 2 + (place[1] - points[3 * item + 1]) ** 2 + (place[2] - points[3 * item + 2]) ** 2;
      if (square < reach()) {
        nearest.splice(nearest.findLastIndex((other) => other.square <= square) + 1, 0, { item, square });
        nearest.length = Math.min(nearest.length, NEIGHBOURS);
      }
      const beyond = place[axes[middle]] - points[3 * item + axes[middle]];
      const [near, far] = beyond < 0 ? [[start, middle], [middle + 1, end]] : [[middle + 1, end], [start, middle]];
      search(near[0], near[1]);
      if (beyond ** 2 < reach()) search(far[0], far[1]);
    };
    search(0, items.length);
    // Each weight falls to 0 at the farthest neighbour, which keeps the result continuous.
    const last = nearest[nearest.length - 1].square;
    const weights = nearest.map(({ square }) => (1 / Math.sqrt(Math.max(square / last, 1e-30) || 1) - 1) ** 2 + 1e-30);
    const total = weights.reduce((a, b) => a + b);
    return nearest.reduce((sum, { item }, k) => sum + (weights[k] / total) * valueOf(item), 0);
  }

  private divide(start: number, end: number): void {
    if (end - start < 2) return;
    const { points, items } = this;
    const spreads = [0, 1, 2].map((axis) => {
      let [low, high] = [Infinity, -Infinity];
      for (let k = start; k < end; k++) [low, high] = [Math.min(low, points[3 * items[k] + axis]), Math.max(high, points[3 * items[k] + axis])];
      return high - low;
    });
    const middle = (start + end) >> 1;
    const axis = (this.axes[middle] = spreads.indexOf(Math.max(...spreads)));
    quickselect(items, middle, start, end - 1, (a, b) => points[3 * Number(a) + axis] - points[3 * Number(b) + axis]);
    this.divide(start, middle);
    this.divide(middle + 1, end);
  }
}
