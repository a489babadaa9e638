import { type EquationOfState, Properties, unlessPositive } from './equation-of-state.js';

/** ρ = p/(R T), h = c_p T */
export function idealGas(R: number, specificHeat: number): EquationOfState {
  const state = Object.assign(new Properties(), { specificHeat });
  return {
    at(p, T) {
      state.densityByPressure = 1 / (R * T);
      state.density = p * state.densityByPressure;
      state.densityByTemperature = -state.density * R * state.densityByPressure;
      state.enthalpy = specificHeat * T;
      return state;
    },
    objection: unlessPositive,
  };
}
