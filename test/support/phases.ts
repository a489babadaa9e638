import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { example } from './running.js';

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
