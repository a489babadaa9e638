import type { FaceFlux } from '../../../fv/fields/face-flux.js';
import { property, type Property } from '../../../fv/property.js';
import type { Subdomain } from '../../../mesh/subdomain.js';
import { dot } from '../../../mesh/vectors.js';
import { HydrostaticHead } from './hydrostatic-head.js';
import { areaOf, type Opening } from './openings.js';
import { isOpen } from './patches.js';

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
  /** For each boundary face [Pa]. */
  readonly values: Float64Array;
  /** How much each face's pressure falls as its inflow rises [Pa s/m³]. */
  readonly slopes: Float64Array;
  private readonly openings: (Opening & { pressure: Property })[];
  private heads = { down: '', ofOpenings: [] as HydrostaticHead[] };

  /** If pressures are absolute, the still fluid beyond a total pressure has a weight too. */
  constructor(
    private readonly mesh: Subdomain,
    openings: readonly Opening[],
    private readonly isAbsolute = false,
  ) {
    [this.values, this.slopes] = [0, 1].map(() => new Float64Array(mesh.boundary.count));
    this.openings = openings
      .filter(({ patch }) => isOpen(patch))
      .map(({ patch, faces }) => {
        const name = patch.pressure === undefined ? 'totalPressure' : 'pressure';
        return {
          patch,
          faces,
          pressure: property(
            patch[name] ?? 0,
            [...patch.key, name],
            isAbsolute ? 'positive' : 'any',
          ),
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

  /** Sets the values to those that the case gives. */
  impose(time: number): void {
    const sites = { points: this.mesh.boundary.centres, time };
    for (const { faces, pressure } of this.openings)
      for (const f of faces) this.values[f] = pressure.constant ?? pressure.at(sites, f, NaN);
  }

  /**
   * Where fluid enters, the given pressure is a total pressure: p = p₀ − ½ρu². That holds for backflow
   * at an outlet too, or it could feed on itself. Only a patch where far more enters than leaves is a
   * static inlet. Collective.
   */
  subtractDynamicPressure(
    flux: FaceFlux,
    densityOn: (f: number, kineticEnergy: number) => number,
  ): void {
    const { mesh, values, slopes } = this;
    for (const { patch, faces } of this.openings) {
      const [entering, leaving] = flowsThrough(faces, flux);
      const share = patch.totalPressure === undefined ? Math.min(1, leaving / entering) : 1;
      const heading =
        Array.isArray(patch.direction) &&
        Float64Array.from([0, 1, 2], (axis) => Number(patch.direction?.[axis] ?? 0));
      for (const f of faces) {
        slopes[f] = 0;
        if (!(flux.boundary[f] < 0)) continue;
        const crossing = heading
          ? dot(heading, 0, mesh.boundary.areas, f) / Math.hypot(...heading)
          : areaOf(mesh, f);
        const density = densityOn(f, 0.5 * share * (flux.boundary[f] / crossing) ** 2);
        slopes[f] = (-share * density * flux.boundary[f]) / crossing ** 2;
        values[f] += 0.5 * slopes[f] * flux.boundary[f];
      }
    }
  }

  /**
   * Adds the weight of the fluid above each face with a static pressure. `down` is a unit vector, and
   * `weightOn` gives the weight of unit volume [N/m³]. Collective.
   */
  addHeads(down: Float64Array, weightOn: (f: number) => number, out = this.values): void {
    if (down.join() !== this.heads.down) {
      const outlets = this.openings.filter(
        ({ patch }) => this.isAbsolute || patch.pressure !== undefined,
      );
      this.heads = {
        down: down.join(),
        ofOpenings: outlets.map(({ faces }) => new HydrostaticHead(this.mesh, faces, down)),
      };
    }
    for (const head of this.heads.ofOpenings) head.addTo(out, weightOn);
  }
}
