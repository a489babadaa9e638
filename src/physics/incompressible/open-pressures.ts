import type { FaceFlux } from '../../fv/face-flux.js';
import type { Velocity } from '../../fv/flow/velocity.js';
import { property, type Property } from '../../fv/property.js';
import { dot } from '../../mesh/vectors.js';
import { areaOf, type Opening } from '../flow/openings.js';
import { isOpen } from '../flow/patches.js';

/** The pressures on the open faces. */
export class OpenPressures {
  /** How much each face's pressure falls as its inflow rises [Pa s/m³]. */
  readonly slopes: Float64Array;
  private readonly openings: (Opening & { pressure: Property })[];

  constructor(
    openings: readonly Opening[],
    private readonly velocity: Velocity,
    private readonly density: number,
  ) {
    this.slopes = new Float64Array(velocity.mesh.boundary.count);
    this.openings = openings
      .filter(({ patch }) => isOpen(patch))
      .map((opening) => {
        const name = opening.patch.pressure === undefined ? 'totalPressure' : 'pressure';
        return {
          ...opening,
          pressure: property(opening.patch[name] ?? 0, [...opening.patch.key, name]),
        };
      });
  }

  get isEmpty(): boolean {
    return this.openings.length === 0;
  }

  /**
   * Fluid that enters has paid for its speed out of the total pressure. So has backflow at an outlet,
   * or it could feed on itself; only a patch where far more enters than leaves is a static inlet.
   * Collective.
   */
  find(out: Float64Array, means: FaceFlux, time: number): void {
    const { velocity, density } = this;
    const { mesh } = velocity;
    const { centres, areas } = mesh.boundary;
    for (const { patch, faces, pressure } of this.openings) {
      const flows = new Float64Array(2);
      for (const f of faces) flows[Number(means.boundary[f] > 0)] += Math.abs(means.boundary[f]);
      mesh.comm.sumEach(flows);
      const share = patch.totalPressure === undefined ? Math.min(1, flows[1] / flows[0]) : 1;
      const heading =
        Array.isArray(patch.direction) &&
        Float64Array.from([0, 1, 2], (axis) => Number(patch.direction?.[axis] ?? 0));
      for (const f of faces) {
        out[f] = pressure.constant ?? pressure.at({ points: centres, time }, f, NaN);
        this.slopes[f] = 0;
        if (!(means.boundary[f] < 0)) continue;
        const crossing = heading
          ? dot(heading, 0, areas, f) / Math.hypot(...heading)
          : areaOf(mesh, f);
        this.slopes[f] = (-share * density * means.boundary[f]) / crossing ** 2;
        out[f] += 0.5 * this.slopes[f] * means.boundary[f];
      }
    }
  }
}
