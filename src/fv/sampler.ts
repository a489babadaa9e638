import { blendAround, type Share } from '../mesh/blend.js';
import { locatePoints, OUTSIDE_MESH } from '../mesh/locate.js';
import type { Subdomain } from '../mesh/subdomain.js';
import { difference, dot } from '../mesh/vectors.js';
import { SLOPE_WIDTH, valueAt, type Slopes } from './gradients/slopes.js';

/** Reads fields at fixed points, to second order, as a mean of what the cells around extrapolate. */
export class Sampler {
  private readonly points: Float64Array;
  private readonly cells: Int32Array;
  private readonly shares: readonly Share[];
  /** Only if a point of some rank needs a cell of another. */
  private readonly haloSlopes?: Slopes;

  /** Each place has up to three coordinates. Collective. */
  constructor(
    private readonly mesh: Subdomain,
    places: readonly (readonly number[])[],
  ) {
    const points = (this.points = new Float64Array(3 * places.length));
    places.forEach((place, k) => points.set(place, 3 * k));
    // Along an unused direction all cells lie in one plane, and any point is as good as in it.
    for (const direction of mesh.unusedDirections) {
      const plane = mesh.comm.max(dot(mesh.centres, 0, direction, 0));
      places.forEach((_, k) => {
        const height = dot(points, k, direction, 0) - plane;
        direction.forEach((component, axis) => (points[3 * k + axis] -= height * component));
      });
    }
    this.cells = locatePoints(mesh, points);
    this.shares = blendAround(mesh, points, this.cells);
    if (mesh.comm.max(Number(this.shares.some(({ cell }) => cell >= mesh.cellCount))))
      this.haloSlopes = new Float64Array(SLOPE_WIDTH * mesh.haloCount);
  }

  get count(): number {
    return this.cells.length;
  }

  isInside(point: number): boolean {
    return this.cells[point] !== OUTSIDE_MESH;
  }

  /** The value at each point, on every rank. Collective. */
  sample(slopes: Slopes): Float64Array {
    const { mesh, haloSlopes } = this;
    if (haloSlopes) {
      mesh.halo.begin(slopes, SLOPE_WIDTH);
      mesh.halo.end(haloSlopes, SLOPE_WIDTH);
    }
    const samples = new Float64Array(this.cells.length);
    const d = new Float64Array(3);
    for (const { point, cell, weight } of this.shares) {
      difference(d, this.points, point, mesh.centres, cell);
      const inHalo = cell - mesh.cellCount;
      samples[point] +=
        weight *
        (haloSlopes && inHalo >= 0
          ? valueAt(haloSlopes, inHalo, d, 0)
          : valueAt(slopes, cell, d, 0));
    }
    mesh.comm.sumEach(samples);
    return samples;
  }
}
