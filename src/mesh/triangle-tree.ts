// The distance from a point to the nearest of many triangles, each of which is nine coordinates.

/** A box with no more triangles than this is not divided. */
const LEAF = 4;

/** A tree of boxes, which halves the triangles along their longest side. */
export class TriangleTree {
  /** Each node's least x, y and z, and its greatest. Node n has the children 2n and 2n + 1. */
  private readonly boxes: Float64Array;
  private readonly order: Int32Array;
  private readonly point = new Float64Array(3);
  /** The squared distance to beat, and the triangle that was last nearest. */
  private best = Infinity;
  private nearest = 0;

  constructor(private readonly corners: Float64Array) {
    const count = corners.length / 9;
    this.order = Int32Array.from({ length: count }, (_, k) => k);
    this.boxes = new Float64Array(6 * 2 ** (1 + Math.ceil(Math.log2(Math.max(1, count / LEAF)))));
    if (count > 0) this.divide(1, 0, count);
  }

  /** The distance from item i of `points`, or `limit` if that is less. Successive points should lie close together. */
  distanceFrom(points: Float64Array, i: number, limit: number): number {
    if (this.order.length === 0) return limit;
    for (let axis = 0; axis < 3; axis++) this.point[axis] = points[3 * i + axis];
    this.best = Math.min(limit * limit, squareToTriangle(this.point, this.corners, this.nearest));
    this.search(1, 0, this.order.length);
    return Math.sqrt(this.best);
  }

  private divide(node: number, start: number, end: number): void {
    const { corners, order } = this;
    const box = this.boxes.subarray(6 * node, 6 * node + 6);
    box.fill(Infinity, 0, 3).fill(-Infinity, 3);
    for (let k = start; k < end; k++) {
      for (let at = 0; at < 9; at++) {
        box[at % 3] = Math.min(box[at % 3], corners[9 * order[k] + at]);
        box[3 + (at % 3)] = Math.max(box[3 + (at % 3)], corners[9 * order[k] + at]);
      }
    }
    if (end - start <= LEAF) return;
    const axis = this.widestAxis(start, end);
    order.subarray(start, end).sort((a, b) => this.middleOf(a, axis) - this.middleOf(b, axis));
    const middle = (start + end) >>> 1;
    this.divide(2 * node, start, middle);
    this.divide(2 * node + 1, middle, end);
  }

  /** Three times a triangle's centroid. */
  private middleOf(triangle: number, axis: number): number {
    const at = 9 * triangle + axis;
    return this.corners[at] + this.corners[at + 3] + this.corners[at + 6];
  }

  /** By the triangles' centroids, since those of a plane mesh all span its depth. */
  private widestAxis(start: number, end: number): number {
    const widths = [0, 1, 2].map((axis) => {
      let [low, high] = [Infinity, -Infinity];
      for (let k = start; k < end; k++) {
        low = Math.min(low, this.middleOf(this.order[k], axis));
        high = Math.max(high, this.middleOf(this.order[k], axis));
      }
      return high - low;
    });
    return widths.indexOf(Math.max(...widths));
  }

  private search(node: number, start: number, end: number): void {
    const { point, boxes, order } = this;
    if (end - start <= LEAF) {
      for (let k = start; k < end; k++) {
        const square = squareToTriangle(point, this.corners, order[k], this.best);
        if (square >= this.best) continue;
        this.best = square;
        this.nearest = order[k];
      }
      return;
    }
    const middle = (start + end) >>> 1;
    const toFirst = squareToBox(point, boxes, 2 * node);
    const toSecond = squareToBox(point, boxes, 2 * node + 1);
    if (toSecond < toFirst && toSecond < this.best) this.search(2 * node + 1, middle, end);
    if (toFirst < this.best) this.search(2 * node, start, middle);
    if (toSecond >= toFirst && toSecond < this.best) this.search(2 * node + 1, middle, end);
  }
}

function squareToBox(point: Float64Array, boxes: Float64Array, node: number): number {
  let square = 0;
  for (let axis = 0; axis < 3; axis++) {
    const below = boxes[6 * node + axis] - point[axis];
    const gap = below > 0 ? below : point[axis] - boxes[6 * node + 3 + axis];
    if (gap > 0) square += gap * gap;
  }
  return square;
}

/** The squared distance to a triangle, which may have no area. It is only known to be at least `limit`, if so. */
function squareToTriangle(
  point: Float64Array,
  corners: Float64Array,
  triangle: number,
  limit = Infinity,
): number {
  const at = 9 * triangle;
  const px = point[0] - corners[at];
  const py = point[1] - corners[at + 1];
  const pz = point[2] - corners[at + 2];
  const ax = corners[at + 3] - corners[at];
  const ay = corners[at + 4] - corners[at + 1];
  const az = corners[at + 5] - corners[at + 2];
  const bx = corners[at + 6] - corners[at];
  const by = corners[at + 7] - corners[at + 1];
  const bz = corners[at + 8] - corners[at + 2];
  const nx = ay * bz - az * by;
  const ny = az * bx - ax * bz;
  const nz = ax * by - ay * bx;
  const area = nx * nx + ny * ny + nz * nz;
  const toPlane = (px * nx + py * ny + pz * nz) ** 2 / area;
  if (toPlane >= limit) return toPlane;
  // The point's foot on the plane is s a + t b.
  const s = (nx * (py * bz - pz * by) + ny * (pz * bx - px * bz) + nz * (px * by - py * bx)) / area;
  const t = (nx * (ay * pz - az * py) + ny * (az * px - ax * pz) + nz * (ax * py - ay * px)) / area;
  if (s >= 0 && t >= 0 && s + t <= 1) return toPlane;
  return Math.min(
    squareToEdge(point, corners, at, at + 3),
    squareToEdge(point, corners, at + 3, at + 6),
    squareToEdge(point, corners, at + 6, at),
  );
}

function squareToEdge(
  point: Float64Array,
  corners: Float64Array,
  from: number,
  to: number,
): number {
  const px = point[0] - corners[from];
  const py = point[1] - corners[from + 1];
  const pz = point[2] - corners[from + 2];
  const x = corners[to] - corners[from];
  const y = corners[to + 1] - corners[from + 1];
  const z = corners[to + 2] - corners[from + 2];
  const share = Math.min(1, Math.max(0, (px * x + py * y + pz * z) / (x * x + y * y + z * z) || 0));
  return (px - share * x) ** 2 + (py - share * y) ** 2 + (pz - share * z) ** 2;
}
