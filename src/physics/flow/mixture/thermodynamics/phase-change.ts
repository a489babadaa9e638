import { inCells } from '../../../../fv/fields/formulas.js';
import type { State } from '../../../../fv/fields/state.js';
import type { CellForces } from '../../../../fv/terms/cell-forces.js';
import { boilingPoint } from '../../../models/state/water.js';
import type { PhaseChangeSetting } from '../../../multiphase/schema.js';
import type { MixtureParts } from '../parts.js';
import type { PhaseEnergy } from './phase-energy.js';

/** One direction of a change of phase. */
interface Direction {
  readonly donor: PhaseEnergy;
  readonly receiver: PhaseEnergy;
  /** 1 for evaporation, and −1 for condensation. */
  readonly sign: number;
  /** Γ [kg/(m³ s)], and the size of its derivative by the donor's temperature. */
  readonly rates: Float64Array;
  readonly slopes: Float64Array;
  /** The enthalpy with which the mass leaves the donor, and that with which it arrives [J/kg]. */
  readonly leaving: Float64Array;
  readonly enthalpies: Float64Array;
}

/**
 * Evaporation and condensation (Lee and Lyczkowski 2000, equations 27 and 28): Γ = λ α ρ |T − T_s| / T_s, for a
 * liquid above saturation or a vapour below it. It is implicit in the donor's mass. The mass arrives
 * saturated and with the donor's velocity, so the donor pays the latent heat. Methods are collective.
 */
export class PhaseChange {
  private readonly directions: readonly Direction[];
  /** T_s [K] and dT_s/dp [K/Pa]. */
  private readonly saturation: Record<'temperatures' | 'slopes', Float64Array>;

  constructor(
    private readonly mixture: MixtureParts & { readonly state: State },
    private readonly setting: PhaseChangeSetting,
    liquid: PhaseEnergy,
    vapour: PhaseEnergy,
  ) {
    const { mesh, state } = mixture;
    const newArray = (): Float64Array => mesh.newOwnedArray();
    const direction = (donor: PhaseEnergy, receiver: PhaseEnergy, sign: number): Direction => {
      const rates = newArray();
      state.add(`phaseChange.${donor.mass.phase.name}.${receiver.mass.phase.name}`, rates);
      return {
        donor,
        receiver,
        sign,
        rates,
        slopes: newArray(),
        leaving: newArray(),
        enthalpies: newArray(),
      };
    };
    this.directions = [direction(liquid, vapour, 1), direction(vapour, liquid, -1)];
    this.saturation = { temperatures: newArray(), slopes: newArray() };
  }

  /** Follows the pressure. The slope of a line of saturation is Clausius and Clapeyron's. */
  findSaturation(): void {
    const { mesh, pressure } = this.mixture;
    const { temperatures, slopes } = this.saturation;
    const { saturationTemperature: fixed } = this.setting;
    for (let P = 0; P < mesh.cellCount; P++) {
      const p = pressure.values[P];
      const T = (temperatures[P] = fixed ?? boilingPoint(p));
      let [swelling, latentHeat] = [0, 0];
      for (const { receiver, enthalpies, sign } of this.directions) {
        const { density, enthalpy } = receiver.mass.state.equation.at(p, T);
        enthalpies[P] = enthalpy;
        swelling += sign / density;
        latentHeat += sign * enthalpy;
      }
      slopes[P] = fixed ? 0 : (T * swelling) / latentHeat;
      // Between constant densities, the latent heat would otherwise follow the pressure, which has no level.
      const excess = this.mixture.settings.isCompressible
        ? 0
        : latentHeat - (this.setting.latentHeat ?? NaN);
      for (const { leaving, enthalpies, sign } of this.directions)
        leaving[P] = enthalpies[P] - sign * excess;
    }
  }

  /** Finds the rates in a step of this `size`, and adds them to the phases' gains. */
  findRates(size: number): void {
    const { mesh } = this.mixture;
    const { temperatures: Ts } = this.saturation;
    for (const { donor, receiver, sign, rates, slopes } of this.directions) {
      const { phase, carried, temperature } = donor.mass;
      const [lost, gained] = [donor, receiver].map(
        ({ mass }) => mass.phase.content.gains as Float64Array,
      );
      inCells(mesh)`excess = max(0, ${sign} * (${temperature.values} - ${Ts}));
        left = 1 / (1 + ${this.setting.rate * size} * excess / ${Ts});
        slope = ${this.setting.rate * phase.density} * max(0, ${carried}) * left / ${Ts};
        ${rates} = slope * excess;
        ${slopes} = slope * left * min(1, excess * 1e100);
        ${lost} -= ${rates} / ${phase.density};
        ${gained} += ${rates} / ${receiver.mass.phase.density}`;
    }
  }

  /** Adds its heat to the phases' `residuals` [W], and its derivative to the `diagonals` [W/K]. */
  addTo(residuals: readonly Float64Array[], diagonals: readonly Float64Array[]): void {
    const { mesh, volumes: V, phases } = this.mixture;
    for (const { donor, receiver, rates, slopes, leaving, enthalpies } of this.directions) {
      const [k, l] = [donor, receiver].map(({ mass }) => phases.indexOf(mass.phase));
      const [from, to] = [donor.mass.state, receiver.mass.state];
      inCells(mesh)`${residuals[k]} -= ${V} * ${rates} * (${leaving} - ${from.enthalpies});
        ${diagonals[k]} += ${V} * ${slopes} * abs(${leaving} - ${from.enthalpies});
        ${residuals[l]} += ${V} * ${rates} * (${enthalpies} - ${to.enthalpies});
        ${diagonals[l]} += ${V} * ${rates} * ${to.specificHeats}`;
    }
  }

  /** Adds the volume that a cell frees in a second for a unit rise of the pressure, over `share` [m³/(s Pa)]. */
  addCompressibility(storage: Float64Array, share: number): void {
    const { mesh, volumes: V } = this.mixture;
    for (const { donor, receiver, slopes, leaving, sign } of this.directions) {
      const [from, to] = [donor.mass.state, receiver.mass.state];
      inCells(mesh)`reserve = ${donor.diagonal} + ${donor.backing};
        answer = ${V} * ${slopes} * reserve / (reserve + ${V} * ${slopes} * abs(${leaving} - ${from.enthalpies}));
        ${storage} += answer * ${this.saturation.slopes} * ${sign / share} * (1 / ${to.densities} - 1 / ${from.densities})`;
    }
  }

  /** Gives the receiver the force Γ (u_donor − u). */
  addForces(): void {
    const { mesh, volumes: V } = this.mixture;
    for (const { donor, receiver, rates } of this.directions) {
      const { forces, resistances } = receiver.mass.phase.cellForces as CellForces;
      inCells(mesh)`${resistances} += ${V} * ${rates}`;
      donor.mass.phase.velocity.values.forEach(
        (u, axis) => inCells(mesh)`${forces[axis]} += ${V} * ${rates} * ${u}`,
      );
    }
  }
}
