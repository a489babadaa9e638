import type { FaceFlux } from '../../../fv/fields/face-flux.js';
import type { VectorField } from '../../../fv/fields/vector-field.js';
import { type Property, property, type Sites } from '../../../fv/property.js';
import { type Opening, areaOf } from '../boundaries/openings.js';
import { hasMassFlow } from '../boundaries/patches.js';
import type { Flow } from '../flow.js';
import type { ThermodynamicState } from '../thermodynamics/thermodynamic-state.js';
import type { CompressibleParts } from './parts.js';

/** The passes that find the density and the speed of a mass inflow from each other. */
const PASSES = 8;

/** The state of what enters a compressible flow. Methods are collective. */
export class CompressibleInlets {
  private readonly inlets: readonly (Opening &
    Partial<Record<'temperature' | 'pressure', Property>>)[];
  /** On each boundary face: its patch's place in that list, any given mass outflow over the reference density [m³/s], and the density that goes with it. */
  private readonly places: Int32Array;
  private readonly givenMasses: Float64Array;
  private readonly densities: Float64Array;

  constructor(
    private readonly flow: Flow,
    private readonly state: ThermodynamicState,
    private readonly parts: CompressibleParts,
  ) {
    const { count } = flow.mesh.boundary;
    [this.places, this.givenMasses, this.densities] = [
      new Int32Array(count),
      new Float64Array(count),
      new Float64Array(count),
    ];
    this.inlets = flow.openings.map(({ patch, faces }, k) => {
      for (const f of faces) this.places[f] = k;
      const [temperature, pressure] = (['temperature', 'inletPressure'] as const).map((name) =>
        patch[name] === undefined ? undefined : property(patch[name], patch.key, 'positive'),
      );
      return { patch, faces, temperature, pressure };
    });
  }

  /** Turns the `fluxes` of the patches that give a mass flow into volumes. No such flow passes the speed of sound. */
  findVolumes(fluxes: Float64Array): void {
    const { mesh, pressure } = this.flow;
    for (const { patch, faces } of this.inlets) {
      for (const f of hasMassFlow(patch) ? faces : []) {
        const p = pressure.values[mesh.boundary.owner[f]];
        const massFlux =
          (Math.abs(fluxes[f]) * this.parts.density.reference) / areaOf(mesh, f) || 0;
        const total = fluxes[f] < 0 ? this.temperatureOn(f) : this.inside(f);
        let [speed, cooling] = [0, 0];
        for (let pass = 0; pass < (patch.isTemperatureTotal ? PASSES : 1); pass++) {
          const { density, compressibility, adiabaticHeating } = this.state.equation.at(
            p,
            total - cooling,
          );
          speed = Math.min(massFlux / density, 1 / Math.sqrt(compressibility));
          cooling = 0.5 * density * adiabaticHeating * speed ** 2;
          this.densities[f] = (massFlux / speed || density) / this.parts.density.reference;
        }
        this.givenMasses[f] = fluxes[f];
        fluxes[f] /= this.densities[f];
      }
    }
  }

  /** Gives those patches their own densities and mass flows. */
  imposeMasses(massFlux: FaceFlux, faceDensities: Float64Array): void {
    for (const { patch, faces } of this.inlets) {
      for (const f of hasMassFlow(patch) ? faces : []) {
        faceDensities[massFlux.mesh.inner.count + f] = this.densities[f];
        massFlux.boundary[f] = this.givenMasses[f];
      }
    }
  }

  /** Sets the pressures of supersonic inlets. */
  imposePressures(out: Float64Array): void {
    for (const { faces, pressure } of this.inlets)
      for (const f of pressure ? faces : []) out[f] = pressure?.at(this.sites, f, NaN) ?? NaN;
  }

  /**
   * The mean density of fluid that expands from rest at the pressure p₀ until it has the kinetic `energy` K [J/kg], so
   * that p = p₀ − ρ̄ K. That is Simpson's rule for dp = −ρ dK, at constant entropy. It goes no further than the speed of sound.
   */
  meanDensity(f: number, p0: number, energy: number): number {
    const T0 = this.temperatureOn(f);
    const { density, compressibility, adiabaticHeating } = this.state.equation.at(p0, T0);
    const coolingRate = (density * adiabaticHeating) / T0;
    const K = Math.min(energy, 1 / (2 * compressibility + coolingRate));
    const share = (k: number): number =>
      Math.exp(-k * compressibility * (-Math.log1p(-k * coolingRate) / (k * coolingRate) || 1));
    return ((density * (1 + 4 * share(K / 2) + share(K))) / 6) * (K / energy || 1);
  }

  /** Follows the velocity, whose interpolated flux is `inflow`. */
  findCooling(velocity: VectorField, inflow: FaceFlux): void {
    const { mesh, part, pressure } = this.flow;
    const { cooling } = this.parts;
    for (const { patch, faces } of this.inlets) {
      if (!patch.isTemperatureTotal) continue;
      const k = this.flow.patches.findIndex(({ key }) => key[1] === patch.key[1]);
      for (const f of faces) {
        let energy = 0;
        for (const { field, diffusion } of velocity.components)
          energy +=
            0.5 *
            (field.conditions[k].entering?.(this.sites, f) ?? diffusion.boundaryValue(f)) ** 2;
        const T0 = this.temperatureOn(f);
        const { density, compressibility, adiabaticHeating } = this.state.equation.at(
          pressure.values[mesh.boundary.owner[f]],
          T0,
        );
        const rate = density * adiabaticHeating;
        const most =
          patch.inletPressure === undefined ? 1 / (2 * compressibility + rate / T0) : Infinity;
        const face = part.wholeFace(mesh.inner.count + f) - part.whole.inner.count;
        cooling.values[face] = inflow.boundary[f] < 0 ? rate * Math.min(energy, most) : 0;
      }
    }
    cooling.version++;
  }

  private get sites(): Sites {
    return { points: this.flow.mesh.boundary.centres, time: this.flow.time };
  }

  /** That which the patch gives, or else the cell's. */
  private temperatureOn(f: number): number {
    const { temperature } = this.inlets[this.places[f]];
    return temperature
      ? (temperature.constant ?? temperature.at(this.sites, f, NaN))
      : this.inside(f);
  }

  private inside(f: number): number {
    const { mesh, part } = this.flow;
    return this.state.temperature.values[part.wholeCell(mesh.boundary.owner[f])];
  }
}
