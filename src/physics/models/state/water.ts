// Water and steam. Each is extended linearly past saturation, and past the ends of its range.

import { formatNumber } from '../../../support/format.js';
import { Properties, unlessPositive, type EquationOfState } from './equation-of-state.js';
import { saturationPressure, saturationTemperature, findLiquid, findSteam } from './if97.js';
import { waterTransport } from './water-transport.js';

/** Regions 1 and 2 meet along the line of saturation between these temperatures [K]. */
const [COLDEST, HOTTEST_LIQUID] = [273.15, 623.15];
const HOTTEST_STEAM = 1073.15;
const SATURATED = {
  lowest: saturationPressure(COLDEST),
  highest: saturationPressure(HOTTEST_LIQUID),
};
/** [Pa] */
const HIGHEST_LIQUID = 100e6;
/** A phase that is alone may pass saturation by this much [K]. */
const METASTABLE = 10;

const within = (value: number, low: number, high: number): number =>
  Math.min(Math.max(value, low), high);

function extend(state: Properties, rise: number, warming: number): Properties {
  state.density += state.densityByPressure * rise + state.densityByTemperature * warming;
  state.enthalpy += state.enthalpyByPressure * rise + state.specificHeat * warming;
  return state;
}

/** At any pressure [K]. */
export const boilingPoint = (p: number): number =>
  saturationTemperature(within(p, SATURATED.lowest, SATURATED.highest));

function outside(p: number, T: number, highest: number, hottest: number): string | undefined {
  const range = 'outside the range of IAPWS-IF97 for this phase';
  if (T < COLDEST || T > hottest)
    return `the temperature is ${formatNumber(T, 5)} K, ${range}, which is ${COLDEST} to ${hottest} K`;
  if (p > highest)
    return `the pressure is ${formatNumber(p, 4)} Pa, ${range}, which ends at ${formatNumber(highest, 4)} Pa`;
  return unlessPositive(p, T);
}

const pastSaturation = (p: number, T: number, change: string): string =>
  `at ${formatNumber(p, 4)} Pa and ${formatNumber(T, 5)} K it would ${change}, since water boils at ` +
  `${formatNumber(boilingPoint(p), 5)} K there. That needs "physics: multiphase" with a "phaseChange"`;

/** `mayChange` says that there is another phase for it to turn into. */
export function liquidWater(mayChange: boolean): EquationOfState {
  const state = new Properties();
  return {
    at(p, T) {
      const inRange = within(T, COLDEST, HOTTEST_LIQUID);
      const stable = within(p, saturationPressure(inRange), HIGHEST_LIQUID);
      findLiquid(state, stable, inRange);
      return extend(state, p - stable, T - inRange);
    },
    objection: (p, T) =>
      outside(p, T, HIGHEST_LIQUID, HOTTEST_LIQUID) ??
      (!mayChange && T > boilingPoint(p) + METASTABLE ? pastSaturation(p, T, 'boil') : undefined),
    transport: (density, T) => waterTransport(density, within(T, COLDEST, HOTTEST_LIQUID)),
  };
}

export function steam(mayChange: boolean): EquationOfState {
  const state = new Properties();
  return {
    at(p, T) {
      const inRange = Math.min(p, SATURATED.highest);
      const stable = within(T, boilingPoint(p), HOTTEST_STEAM);
      findSteam(state, inRange, stable);
      const { density } = state;
      extend(state, p - inRange, T - stable).densityByPressure *= state.density / density;
      return state;
    },
    objection: (p, T) =>
      outside(p, T, SATURATED.highest, HOTTEST_STEAM) ??
      (!mayChange && T < boilingPoint(p) - METASTABLE
        ? pastSaturation(p, T, 'condense')
        : undefined),
    transport: (density, T) => waterTransport(density, within(T, COLDEST, HOTTEST_STEAM)),
  };
}
