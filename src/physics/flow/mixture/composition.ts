import type { QuantitySetting } from '../../../expression/quantity.js';
import { property, type Property, type Sites } from '../../../fv/property.js';
import { describePoint } from '../../../mesh/vectors.js';
import { SettingError, type KeyPath } from '../../../support/errors.js';
import { formatNumber } from '../../../support/format.js';
import type { MixtureSettings } from '../../multiphase/schema.js';

/** Three fractions of 0.333333 are meant as thirds. */
const ROUNDING = 2e-6;

export interface Share {
  readonly setting?: QuantitySetting;
  readonly key: KeyPath;
  /** Whether it could take what the others leave. */
  readonly mayFill: boolean;
}

/** The fractions that a case gives. The first phase that may fill and has none takes the rest. */
export class Composition {
  /** One for each phase, at the last site. */
  readonly fractions: Float64Array;
  private readonly given: (Property | undefined)[];
  private readonly filler: number;
  private readonly grains: number[];

  /** `isWhole` says that they must add up to 1. */
  constructor(
    shares: readonly Share[],
    private readonly key: KeyPath,
    private readonly settings: MixtureSettings,
    private readonly isWhole = true,
  ) {
    this.fractions = new Float64Array(shares.length);
    this.given = shares.map(({ setting, key }) =>
      setting === undefined ? undefined : property(setting, key, 'fraction'),
    );
    this.filler = shares.findIndex(({ setting, mayFill }) => mayFill && setting === undefined);
    this.grains = Object.values(settings.phases).flatMap(({ granular }, k) => (granular ? k : []));
  }

  get properties(): Property[] {
    return this.given.filter((given) => given !== undefined);
  }

  find(sites: Sites, i: number): Float64Array {
    const { fractions, given, filler } = this;
    let sum = 0;
    for (let k = 0; k < given.length; k++)
      sum += fractions[k] = given[k]?.constant ?? given[k]?.at(sites, i, NaN) ?? 0;
    const isShort = sum < 1 - ROUNDING && filler < 0 && this.isWhole;
    if (isShort || sum > 1 + ROUNDING) {
      const all = this.list(given.flatMap((own, k) => (own ? k : [])));
      const problem = `The fractions add up to ${formatNumber(sum, 7)} at ${describePoint(sites.points, i)}`;
      throw new SettingError(
        this.key,
        `${problem}: ${all}. Make them add up to 1, or leave one out to take the rest.`,
      );
    }
    if (filler >= 0 && sum <= 1) fractions[filler] = 1 - sum;
    else if (this.isWhole) fractions.forEach((fraction, k) => (fractions[k] = fraction / sum));

    const limit = this.settings.granular?.packingLimit ?? Infinity;
    if (this.grains.reduce((packed, k) => packed + fractions[k], 0) < limit) return fractions;
    const problem = `The grains reach the packing limit of ${limit} at ${describePoint(sites.points, i)}`;
    throw new SettingError(
      this.key,
      `${problem}: ${this.list(this.grains)}. Lower them, or raise the limit.`,
    );
  }

  private list(phases: readonly number[]): string {
    const names = Object.keys(this.settings.phases);
    return phases.map((k) => `${names[k]} ${formatNumber(this.fractions[k], 7)}`).join(', ');
  }
}
