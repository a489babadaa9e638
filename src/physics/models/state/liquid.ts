import { formatNumber } from '../../../support/format.js';
import { type EquationOfState, Properties, unlessPositive } from './equation-of-state.js';
import type { LiquidSetting } from './schema.js';

/** ρ = ρ₀ (1 + κ Δp − β ΔT), h = c_p T + (1 − β T₀) Δp/ρ₀ */
export function liquid(setting: LiquidSetting, specificHeat: number): EquationOfState {
  const { density, compressibility: kappa, expansion: beta } = setting;
  const { referencePressure: p0, referenceTemperature: T0 } = setting;
  const state = Object.assign(new Properties(), {
    specificHeat,
    densityByPressure: density * kappa,
    densityByTemperature: -density * beta,
    enthalpyByPressure: (1 - beta * T0) / density,
  });
  return {
    at(p, T) {
      state.density = density * (1 + kappa * (p - p0) - beta * (T - T0));
      state.enthalpy = specificHeat * T + state.enthalpyByPressure * (p - p0);
      return state;
    },
    objection(p, T) {
      if (!(p > 0)) return `${unlessPositive(p, T)}, so the liquid would cavitate`;
      const isEmpty = this.at(p, T).density <= 0;
      return isEmpty
        ? `the liquid has no density left at ${formatNumber(T, 4)} K`
        : unlessPositive(p, T);
    },
  };
}

/** A phase of one density takes any pressure. */
export function constantDensity(density: number, specificHeat: number): EquationOfState {
  const rigid = { compressibility: 0, expansion: 0, referencePressure: 0, referenceTemperature: 0 };
  return { ...liquid({ density, ...rigid }, specificHeat), objection: () => undefined };
}
