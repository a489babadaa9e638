import type { FaceFlux } from '../../fv/fields/face-flux.js';
import type { VectorField } from '../../fv/fields/vector-field.js';
import { property, type Property } from '../../fv/property.js';
import { dot } from '../../mesh/vectors.js';
import { HydrostaticHead } from '../flow/hydrostatic-head.js';
import { areaOf, type Opening } from '../flow/openings.js';
import { isOpen } from '../flow/patches.js';
import type { Weight } from './body-forces.js';

/** Backflow of this share of what leaves through an outlet shows an eddy lying across it. */
const BACKFLOW = 0.02;

/** What enters through some boundary faces, and what leaves [m³/s]. Collective. */
function flowsThrough(faces: readonly number[], { boundary, mesh }: FaceFlux): Float64Array {
  const flows = new Float64Array(2);
  for (const f of faces) flows[Number(boundary[f] > 0)] += Math.abs(boundary[f]);
  mesh.comm.sumEach(flows);
  return flows;
}

/** The pressures on the open faces. A static one holds at its top, with the fluid's own weight below. */
export class OpenPressures {
  /** How much each face's pressure falls as its inflow rises [Pa s/m³]. */
  readonly slopes: Float64Array;
  private readonly openings: (Opening & { pressure: Property; head?: HydrostaticHead })[];

  constructor(
    openings: readonly Opening[],
    private readonly velocity: VectorField,
    private readonly density: number,
    readonly weight?: Weight,
  ) {
    this.slopes = new Float64Array(velocity.mesh.boundary.count);
    this.openings = openings
      .filter(({ patch }) => isOpen(patch))
      .map((opening) => {
        const name = opening.patch.pressure === undefined ? 'totalPressure' : 'pressure';
        return {
          ...opening,
          pressure: property(opening.patch[name] ?? 0, [...opening.patch.key, name]),
          head:
            weight && name === 'pressure'
              ? new HydrostaticHead(velocity.mesh, opening.faces, weight.down)
              : undefined,
        };
      });
  }

  get isEmpty(): boolean {
    return this.openings.length === 0;
  }

  /** Whether fluid comes back in through some patch with a static pressure, and mostly leaves there. Collective. */
  hasBackflow(flux: FaceFlux): boolean {
    const outlets = this.openings.filter(({ patch }) => patch.totalPressure === undefined);
    return outlets
      .map(({ faces }) => flowsThrough(faces, flux))
      .some(([entering, leaving]) => entering > BACKFLOW * leaving && entering < leaving);
  }

  /**
   * Fluid that enters has paid for its speed out of the total pressure. So has backflow at an outlet,
   * or it could feed on itself; only a patch where far more enters than leaves is a static inlet.
   * Collective.
   */
  find(out: Float64Array, means: FaceFlux, time: number): void {
    const { velocity, density, weight } = this;
    const { mesh } = velocity;
    const { centres, areas } = mesh.boundary;
    for (const { patch, faces, pressure } of this.openings) {
      const [entering, leaving] = flowsThrough(faces, means);
      const share = patch.totalPressure === undefined ? Math.min(1, leaving / entering) : 1;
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
    if (weight) this.addHeads(out, (f) => weight.onBoundary[f]);
  }

  /** Adds the weight of the fluid above each face with a static pressure. `weightOn` gives that of unit volume. Collective. */
  addHeads(out: Float64Array, weightOn: (f: number) => number): void {
    for (const { head } of this.openings) head?.addTo(out, weightOn);
  }
}
