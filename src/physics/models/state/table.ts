import type { EquationOfState } from './equation-of-state.js';
import { idealGas } from './ideal-gas.js';
import { liquid, constantDensity } from './liquid.js';
import type { StateSetting } from './schema.js';
import { liquidWater, steam } from './water.js';
/** `mayChange` says that the phase can evaporate or condense. One without a specific heat has no use for its enthalpy. */
export function equationOfState(setting: StateSetting, mayChange = false): EquationOfState {
  const { specificHeat = Number.MAX_SAFE_INTEGER } = setting;
  if (setting.idealGas) return idealGas(setting.idealGas.gasConstant, specificHeat);
  if (setting.liquid) return liquid(setting.liquid, specificHeat);
  if (setting.water) return (setting.water === 'liquid' ? liquidWater : steam)(mayChange);
  return constantDensity(setting.density ?? NaN, specificHeat);
}
