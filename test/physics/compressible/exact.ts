// Exact solutions for an ideal gas with γ = 1.4.
import { rootOf } from '../../support/running.js';

export const AIR = { idealGas: { gasConstant: 287 }, specificHeat: 1004.5 };
export const INVISCID_AIR = { ...AIR, viscosity: 0, conductivity: 0 };
export const REAL_AIR = { ...AIR, viscosity: 1.8e-5, conductivity: 0.026 };

export const soundSpeed = (T) => Math.sqrt(1.4 * 287 * T);

/** The mass flux through a choked throat [kg/(m² s)]. */
export const chokedFlux = (p0, T0) => (p0 / (287 * T0)) * soundSpeed(T0) * (2 / 2.4) ** 3;

/** The ratio of pressures across the weak oblique shock that turns a stream by `angle`. */
export function obliqueShock(mach, angle) {
  const turning = (beta) =>
    Math.atan(
      (2 * ((mach * Math.sin(beta)) ** 2 - 1)) /
        (Math.tan(beta) * (mach ** 2 * (1.4 + Math.cos(2 * beta)) + 2)),
    );
  const beta = rootOf((trial) => turning(trial) - angle, Math.asin(1 / mach), 1.1);
  return 1 + (2.8 / 2.4) * ((mach * Math.sin(beta)) ** 2 - 1);
}

/** Rayleigh's ratio of the pressure at a stagnation point to that of a supersonic stream. */
export const pitotRatio = (mach) =>
  (1.2 * mach ** 2) ** 3.5 / ((2.8 * mach ** 2 - 0.4) / 2.4) ** 2.5;

/** The places at which `values` cross `level`, between the given `places`. */
export const crossings = (places, values, level) =>
  places.slice(1).flatMap((place, k) => {
    const [before, after] = [values[k] - level, values[k + 1] - level];
    return before * after < 0 ? places[k] + ((place - places[k]) * before) / (before - after) : [];
  });

/** That of a column of a history, which swings about `level`. */
export function periodOf(rows, column, level) {
  const times = crossings(
    rows.map(({ time }) => time),
    rows.map((row) => row[column]),
    level,
  );
  return (2 * (times.at(-1) - times[0])) / (times.length - 1);
}
