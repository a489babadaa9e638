import { compileQuantity, type Quantity, type QuantitySetting } from '../expression/quantity.js';
import { ranges, type Range } from '../expression/ranges.js';
import { describePoint } from '../mesh/vectors.js';
import { SettingError, type KeyPath } from '../support/errors.js';
import { formatNumber } from '../support/format.js';
import type { CellField, Versioned } from './fields/derived-field.js';

export interface Dependence {
  readonly variesInTime: boolean;
  readonly variesWithField: boolean;
  /** The other fields that it follows. */
  readonly inputs?: readonly Versioned[];
}

export const dependenceOf = (parts: readonly Dependence[]): Dependence => ({
  variesInTime: parts.some((part) => part.variesInTime),
  variesWithField: parts.some((part) => part.variesWithField),
  inputs: parts.flatMap((part) => part.inputs ?? []),
});

export const isConstant = (part: Dependence): boolean =>
  !part.variesInTime && !part.variesWithField && !part.inputs?.length;

/** Where and when properties are wanted. */
export interface Sites {
  /** x, y, z of each site. */
  readonly points: Float64Array;
  readonly time: number;
  /** Whether the field is only an iterate, which may stray to where a property has no value. */
  readonly isTrial?: boolean;
  /** Whether the caller can do without a value that is out of range, and takes NaN for it. */
  readonly isOptional?: boolean;
  /** The strain rate at each site, for a viscosity that depends on it [1/s]. */
  readonly strainRates?: Float64Array;
}

/** A physical value, such as a conductivity or a wall temperature. */
export interface Property extends Dependence {
  /** Its value, if that is the same everywhere and always. */
  readonly constant?: number;
  /** Its value in each cell, if it is kept in an array. */
  readonly cells?: Float64Array;
  /** The formula that the case gives for it, unless that differs between zones. */
  readonly quantity?: Quantity;
  /** If it does, `choices[i]` says which of the properties holds at site i. */
  readonly pieces?: { readonly properties: readonly Property[]; readonly choices: Int32Array };
  /** At site i, where the field is `value`. A trial value out of range gives NaN, not an error. */
  at(sites: Sites, i: number, value: number): number;
}

/** The property that a case gives at `key`, which is named if a value falls out of range. */
export function property(setting: QuantitySetting, key: KeyPath, range: Range = 'any'): Property {
  return propertyOf(compileQuantity(setting), key, range);
}

export function propertyOf(quantity: Quantity, key: KeyPath, range: Range): Property {
  const { variesInSpace, variesInTime, variesWithField } = quantity;
  const { allows, expected } = ranges[range];
  const varies = variesInSpace || variesInTime || variesWithField || quantity.variesWithStrainRate;
  const fixed = varies ? NaN : quantity.at(0, 0, 0, 0);

  return {
    variesInTime,
    variesWithField,
    constant: allows(fixed) ? fixed : undefined,
    quantity,
    at({ points, time, isTrial, isOptional, strainRates }, i, value) {
      const result = quantity.at(
        points[3 * i],
        points[3 * i + 1],
        points[3 * i + 2],
        time,
        value,
        strainRates?.[i],
      );
      if (allows(result)) return result;
      if (isOptional) return NaN;
      // An overflow means that the field has run away, which the solver will report.
      if (variesWithField && (isTrial || Math.abs(result) === Infinity)) return NaN;
      const when = variesInTime ? ` and t = ${formatNumber(time, 6)} s` : '';
      const state = variesWithField ? ` with T = ${formatNumber(value, 6)}` : '';
      const shear = quantity.variesWithStrainRate
        ? ` with strainRate = ${formatNumber(strainRates?.[i] ?? NaN, 6)}`
        : '';
      throw new SettingError(
        key,
        `This comes to ${formatNumber(result, 6)} at ${describePoint(points, i)}${when}${state}${shear}, ` +
          `but must be ${expected}. Correct it.`,
      );
    },
  };
}

/** A field as a coefficient. The terms that read it follow its changes. */
export function fieldProperty(field: CellField): Property {
  const cells = field.values;
  return {
    variesInTime: false,
    variesWithField: false,
    inputs: [field],
    cells,
    at: (_, cell) => cells[cell],
  };
}

export function productOf(first: Property, second: Property): Property {
  if (second.constant === 0) return second;
  return {
    ...dependenceOf([first, second]),
    at: (sites, i, value) => first.at(sites, i, value) * second.at(sites, i, value),
  };
}

/** `choices[i]` says which of the properties holds at site i. */
export function piecewise(properties: readonly Property[], choices: Int32Array): Property {
  if (properties.length === 1) return properties[0];
  return {
    ...dependenceOf(properties),
    pieces: { properties, choices },
    at: (sites, i, value) => properties[choices[i]].at(sites, i, value),
  };
}

/** The formula that holds at site i. */
export const quantityAt = ({ quantity, pieces }: Property, i: number): Quantity | undefined =>
  pieces ? pieces.properties[pieces.choices[i]].quantity : quantity;

/** How steeply `rate` falls as `value` rises; 0 where it rises, which would weaken a diagonal. */
export function restoringSlope(rate: (value: number) => number, value: number): number {
  const step = 1e-6 * (Math.abs(value) || 1);
  const slope = (rate(value) - rate(value + step)) / step;
  return slope > 0 ? slope : 0;
}
