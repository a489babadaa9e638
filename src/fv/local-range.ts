import type { Subdomain } from '../mesh/subdomain.js';
import type { Range } from './bounds.js';

/** The cells within this many faces surround every corner of a tetrahedron. */
const RINGS = 3;

/** The range of the values around a few cells, at a cost that does not grow with the mesh. Collective. */
export class LocalRange {
  /** The cells near those, and the inner and boundary faces that they have. */
  private readonly cells: number[] = [];
  private readonly faces: number[] = [];
  private readonly boundaryFaces: number[] = [];
  private readonly ranges: Float64Array;

  constructor(
    private readonly mesh: Subdomain,
    centres: readonly number[],
  ) {
    const { inner, boundary, cellCount, haloCount } = mesh;
    let isNear = new Float64Array(cellCount + haloCount);
    for (const cell of centres) isNear[cell] = 1;
    for (let ring = 0; ring < RINGS; ring++) {
      mesh.exchange(isNear);
      const before = isNear;
      isNear = before.slice();
      this.faces.length = 0;
      for (let f = 0; f < inner.count; f++) {
        if (before[inner.owner[f]] + before[inner.neighbour[f]] === 0) continue;
        isNear[inner.owner[f]] = isNear[inner.neighbour[f]] = 1;
        this.faces.push(f);
      }
    }
    for (let cell = 0; cell < cellCount; cell++) if (isNear[cell]) this.cells.push(cell);
    boundary.owner.forEach((P, f) => isNear[P] && this.boundaryFaces.push(f));
    this.ranges = new Float64Array(2 * isNear.length);
  }

  /** Returns a function that gives the range around each of those cells. */
  find(
    inCell: (cell: number) => number,
    onBoundary?: (f: number) => number,
  ): (cell: number) => Range {
    const { mesh, ranges, faces } = this;
    const { owner, neighbour } = mesh.inner;
    const widen = (cell: number, low: number, high: number): void => {
      ranges[2 * cell] = Math.min(ranges[2 * cell], low);
      ranges[2 * cell + 1] = Math.max(ranges[2 * cell + 1], high);
    };
    for (const cell of this.cells) ranges[2 * cell] = ranges[2 * cell + 1] = inCell(cell);
    for (const f of onBoundary ? this.boundaryFaces : []) {
      const value = onBoundary?.(f) as number;
      widen(mesh.boundary.owner[f], value, value);
    }
    const hulls = new Float64Array(2 * faces.length);
    for (let ring = 0; ring < RINGS; ring++) {
      mesh.exchange(ranges, 2);
      faces.forEach((f, k) => {
        hulls[2 * k] = Math.min(ranges[2 * owner[f]], ranges[2 * neighbour[f]]);
        hulls[2 * k + 1] = Math.max(ranges[2 * owner[f] + 1], ranges[2 * neighbour[f] + 1]);
      });
      faces.forEach((f, k) => {
        widen(owner[f], hulls[2 * k], hulls[2 * k + 1]);
        widen(neighbour[f], hulls[2 * k], hulls[2 * k + 1]);
      });
    }
    return (cell) => [ranges[2 * cell], ranges[2 * cell + 1]];
  }
}
