import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { example, rootOf } from './running.js';

export const settingsOf = (name) => parse(readFileSync(example(name), 'utf8'));

/** The most that any phase's books are out, as a share of its mass. */
export const massError = ({ phases }) =>
  Math.max(
    ...Object.values(phases).map(
      ({ imbalance, mass, initialMass }) => Math.abs(imbalance) / Math.max(mass, initialMass),
    ),
  );

/** How far any fraction lies outside [0, 1]. */
export const overshoot = ({ fields, phases }) =>
  Math.max(
    ...Object.entries(phases).flatMap(([name, { peakFraction }]) => [
      0,
      peakFraction - 1,
      -fields[`fraction.${name}`].min,
    ]),
  );

/** The places at which `values` pass through `level`. */
export const crossings = (places, values, level) =>
  values.slice(1).flatMap((value, k) => {
    const share = (level - values[k]) / (value - values[k]);
    return share >= 0 && share < 1 ? places[k] + share * (places[k + 1] - places[k]) : [];
  });

/** Records what holds in every multiphase case. */
export function recordBooks(rows, summary, packingLimit) {
  rows.from('Conservation').atMost(1e-10, 'Mass error of a phase', massError(summary));
  rows.from('Physical bounds').atMost(0, 'Fraction beyond [0, 1]', overshoot(summary));
  if (packingLimit)
    rows
      .from('Physical bounds')
      .atMost(packingLimit, 'Peak fraction', summary.phases.solids.peakFraction);
}

export const WATER = { density: 1000, viscosity: 1e-3, diameter: 1e-3 };
export const AIR = { density: 1.2, viscosity: 1.8e-5, diameter: 1e-3 };

/** Water and air, of which either may be dispersed in the other. */
export const FREE_SURFACE = {
  physics: 'multiphase',
  phases: { water: WATER, air: AIR },
  pairs: { 'air and water': { drag: 'schillerNaumann' } },
  gravity: [0, -9.81],
};

/** The speed at which buoyancy balances Schiller and Naumann's drag on one sphere. */
export function terminalSpeed({ density, diameter }, fluid, gravity = 9.81) {
  const excess = (speed) => {
    const Re = (fluid.density * speed * diameter) / fluid.viscosity;
    const coefficient = Math.max(0.44, (24 / Re) * (1 + 0.15 * Re ** 0.687));
    return (
      (0.75 * coefficient * fluid.density * speed ** 2) / diameter -
      Math.abs(density - fluid.density) * gravity
    );
  };
  return rootOf(excess, 0, 100);
}

/** The largest α |u| of a phase in any cell, or of one component. */
export function largestFlux(cells, phase, axis) {
  const velocity = cells[`velocity.${phase}`];
  const speedIn = (cell) =>
    axis === undefined
      ? Math.hypot(...velocity.subarray(3 * cell, 3 * cell + 3))
      : Math.abs(velocity[3 * cell + axis]);
  return cells[`fraction.${phase}`].reduce(
    (most, fraction, cell) => Math.max(most, fraction * speedIn(cell)),
    0,
  );
}

/** The depth of a phase in each column of a box, if it were packed to `fraction`. */
export const depthsOf = (fractions, columns, height, fraction = 1) =>
  Array.from(
    { length: columns },
    (_, column) =>
      fractions.reduce((sum, own, cell) => sum + (cell % columns === column ? own : 0), 0) *
      ((height * columns) / fractions.length / fraction),
  );
