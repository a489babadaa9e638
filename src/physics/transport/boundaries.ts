import {
  fixedValue,
  fluxCondition,
  givenFlux,
  type BoundaryCondition,
} from '../../fv/boundary-conditions.js';
import { property, type Property } from '../../fv/property.js';
import type { KeyPath } from '../../support/errors.js';
import type { ScalarBoundarySetting } from './boundary-schema.js';

export interface ScalarCondition extends BoundaryCondition {
  /** The value that the patch holds, or that an inflow through it brings. */
  readonly level?: Property;
}

/** `key` is where the case gives the setting. */
export function scalarCondition(setting: ScalarBoundarySetting, key: KeyPath): ScalarCondition {
  if (typeof setting === 'string') return fluxCondition([]);
  if ('flux' in setting)
    return fluxCondition([givenFlux(property(setting.flux, [...key, 'flux']))]);
  if ('value' in setting) {
    const level = property(setting.value, [...key, 'value']);
    return { ...fixedValue(level), level, given: [level] };
  }
  return backflowCondition(property(setting.backflow, [...key, 'backflow']));
}

/** Nothing diffuses through an outlet, and any flow that enters brings `level` with it. */
export function backflowCondition(level: Property): ScalarCondition {
  return {
    ...fluxCondition([]),
    variesInTime: level.variesInTime,
    level,
    entering: (sites, f) => level.at(sites, f, NaN),
  };
}
