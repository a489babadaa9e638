import { findLargest } from '../../mesh/find-cell.js';
import { statisticsOf } from '../statistics.js';
import type { Convection } from './convection.js';

/** The scheme is blamed if, at its present rate, it makes more than this share of a doubling. */
const BLAME = 0.25;

/**
 * Tells a field that grows because its convection scheme is unstable from one that is driven.
 * Exact convection only moves a field's variance about, so whenever the field's size has doubled,
 * this looks at how fast the discrete fluxes make variance. Collective.
 */
export class InstabilityWatch {
  private low = { size: Infinity, time: 0 };

  /** `terms` has one for each component of the field. */
  constructor(private readonly terms: readonly Convection[]) {}

  /** Takes a measure of the field's size after each step. Returns the worst cell, if it is unstable. */
  check(size: number, time: number): string | undefined {
    const { low, terms } = this;
    const hasDoubled = size > 2 * low.size;
    if (size <= low.size || hasDoubled) this.low = { size, time };
    if (!hasDoubled) return undefined;

    const { mesh } = terms[0].field;
    const statistics = terms.map(({ field }) => statisticsOf(mesh, field.owned));
    // A stream that speeds up as a whole has no variance to judge by.
    const departures = statistics.map(({ min, max, mean }) => Math.max(max - mean, mean - min));
    if (Math.max(...departures) < BLAME * size) return undefined;
    const variance = statistics.reduce((sum, part) => sum + part.standardDeviation ** 2, 0);
    const made = terms.reduce((sum, term) => sum + term.varianceMade(), 0);
    const rate = made / (2 * variance * mesh.totalVolume());
    if (!(rate * (time - low.time) > BLAME * Math.LN2)) return undefined;
    return findLargest(mesh, (cell) =>
      Math.hypot(...terms.map(({ field }, k) => field.owned[cell] - statistics[k].mean)),
    );
  }
}

/** `when` is such as " at step 3 (t = 0.1 s)". */
export const unstableScheme = (name: string, when: string, place: string): string =>
  `The ${name} grows without bound${when}, most in ${place}, because its convection scheme is ` +
  'unstable on this mesh. Leave the scheme to its default.';
