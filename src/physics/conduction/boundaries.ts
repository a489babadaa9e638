import { fixedFlux, fixedValue, type BoundaryCondition } from '../../fv/boundary-conditions.js';
import { property } from '../../fv/property.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import type { KeyPath } from '../../support/errors.js';
import { matchPatches } from '../patches.js';
import type { BoundarySetting, ConductionSettings } from './schema.js';

function condition(setting: BoundarySetting, key: KeyPath): BoundaryCondition {
  if (typeof setting === 'string') return fixedFlux(property(0, key));
  if ('heatFlux' in setting) return fixedFlux(property(setting.heatFlux, [...key, 'heatFlux']));
  return fixedValue(property(setting.temperature, [...key, 'temperature']));
}

export function thermalConditions(
  mesh: Subdomain,
  boundaries: ConductionSettings['boundaries'],
): BoundaryCondition[] {
  const patches = matchPatches(mesh, boundaries);
  return patches.map(({ name, setting }) => condition(setting, ['boundaries', name]));
}
