// Validating a case reads the equations of state, so they load no kernel.

import { formatNumber } from '../../../support/format.js';

/** A fluid's state at one pressure and temperature, with its derivatives by each at a fixed other. */
export class Properties {
  /** ρ [kg/m³] */
  density = 0;
  densityByPressure = 0;
  densityByTemperature = 0;
  /** h [J/kg] */
  enthalpy = 0;
  enthalpyByPressure = 0;
  /** c_p = ∂h/∂T [J/(kg K)] */
  specificHeat = 0;

  /** ∂T/∂p at constant entropy, from dh = dp/ρ [K/Pa]. */
  get adiabaticHeating(): number {
    return (1 / this.density - this.enthalpyByPressure) / this.specificHeat;
  }

  /** ∂ρ/∂p at constant entropy, which is 1/c² for the speed of sound c [s²/m²]. */
  get compressibility(): number {
    return this.densityByPressure + this.densityByTemperature * this.adiabaticHeating;
  }
}

/** μ [Pa s] and k [W/(m K)]. */
export type TransportProperties = Record<'viscosity' | 'conductivity', number>;

/** Pressures are absolute [Pa], and temperatures in K. */
export interface EquationOfState {
  /** The result is lent until the next call. It goes on smoothly past the equation's range, where iterates may stray. */
  at(p: number, T: number): Properties;
  /** Says why a state lies outside that range, if it does. */
  objection(p: number, T: number): string | undefined;
  /** Left out if the case gives them. */
  transport?(density: number, T: number): TransportProperties;
}

export function unlessPositive(p: number, T: number): string | undefined {
  if (!(p > 0)) return `the absolute pressure is ${formatNumber(p, 4)} Pa, which is not above 0`;
  if (!(T > 0)) return `the temperature is ${formatNumber(T, 4)} K, which is not above 0`;
  return undefined;
}
