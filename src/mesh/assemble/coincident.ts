import { dot } from '../vectors.js';

/** Points coincide within this share of the shortest edge at either. */
const TOLERANCE = 1e-3;
/** An edge shorter than this share of its distance from the origin has collapsed. */
const ROUND_OFF = 1e-13;
/** A unit vector to which no row or plane of a grid is likely to be square. */
const SWEEP = Float64Array.of(1 / Math.sqrt(6), 1 / Math.sqrt(3), 1 / Math.sqrt(2));

/** Finds points in the same place, by a tolerance that follows the local spacing. */
export class CoincidentPoints {
  private readonly points: Float64Array;
  /** The shortest edge at each point that takes part, and 0 at the others. */
  private readonly spacing: Float64Array;

  constructor(points: Float64Array) {
    this.points = points;
    this.spacing = new Float64Array(points.length / 3);
  }

  /** Lets `point` take part, and tells of an edge from it. */
  addEdge(point: number, otherEnd: number): void {
    const { points, spacing } = this;
    const length = this.distance(point, otherEnd);
    if (length <= ROUND_OFF * Math.sqrt(dot(points, point, points, point))) return;
    if (spacing[point] === 0 || length < spacing[point]) spacing[point] = length;
  }

  /** For each point, the one that stands for all in its place. That is most often itself. */
  findRepresentatives(): Int32Array {
    const { points, spacing } = this;
    const representatives = new Int32Array(spacing.length);
    const heights = new Float64Array(spacing.length);
    const order: number[] = [];
    for (let point = 0; point < spacing.length; point++) {
      representatives[point] = point;
      if (spacing[point] === 0) continue;
      heights[point] = dot(points, point, SWEEP, 0);
      order.push(point);
    }
    // Bins would need one size, and spacings can differ a millionfold. Sorting needs none.
    order.sort((a, b) => heights[a] - heights[b]);

    order.forEach((point, rank) => {
      const lowest = heights[point] - TOLERANCE * spacing[point];
      for (let below = rank - 1; below >= 0 && heights[order[below]] >= lowest; below--) {
        const other = order[below];
        if (this.distance(point, other) <= TOLERANCE * Math.min(spacing[point], spacing[other])) {
          representatives[point] = representatives[other];
          break;
        }
      }
    });
    return representatives;
  }

  private distance(a: number, b: number): number {
    const { points } = this;
    const x = points[3 * a] - points[3 * b];
    const y = points[3 * a + 1] - points[3 * b + 1];
    const z = points[3 * a + 2] - points[3 * b + 2];
    return Math.sqrt(x * x + y * y + z * z);
  }
}
