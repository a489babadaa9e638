import {
  fixedValue,
  fluxCondition,
  givenFlux,
  type BoundaryCondition,
  type FluxLaw,
} from '../../fv/boundary-conditions.js';
import { dependenceOf, property, type Property } from '../../fv/property.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { SettingError, type KeyPath } from '../../support/errors.js';
import { matchPatches } from '../patches.js';
import type { BoundarySetting, ConductionSettings } from './schema.js';

/** [W/(m² K⁴)] */
export const STEFAN_BOLTZMANN = 5.670374419e-8;

export interface ThermalCondition extends BoundaryCondition {
  /** A temperature that the patch draws the body towards, if there is one. */
  readonly level?: Property;
}

/** q = h (T∞ − T) */
function convection(h: Property, ambient: Property): FluxLaw {
  return {
    ...dependenceOf([h, ambient]),
    flux: (sites, f, T) => h.at(sites, f, T) * (ambient.at(sites, f, T) - T),
    slope: h.at,
    slopeDependence: h,
    given: [h, ambient],
  };
}

/** q = εσ (T∞⁴ − T⁴), continued below 0 K so that an iterate which strays there comes back. */
function radiation(emissivity: Property, ambient: Property): FluxLaw {
  const dependence = { ...dependenceOf([emissivity, ambient]), variesWithField: true };
  return {
    ...dependence,
    flux: (sites, f, T) =>
      emissivity.at(sites, f, T) *
      STEFAN_BOLTZMANN *
      (ambient.at(sites, f, T) ** 4 - T * Math.abs(T) ** 3),
    slope: (sites, f, T) => 4 * emissivity.at(sites, f, T) * STEFAN_BOLTZMANN * Math.abs(T) ** 3,
    slopeDependence: dependence,
    given: [emissivity, ambient],
  };
}

export function thermalCondition(setting: BoundarySetting, key: KeyPath): ThermalCondition {
  if (typeof setting === 'string') return fluxCondition([]);
  if (setting.temperature !== undefined) {
    const level = property(setting.temperature, [...key, 'temperature']);
    return { ...fixedValue(level), level, given: [level] };
  }

  const laws: FluxLaw[] = [];
  let level: Property | undefined;
  if (setting.heatFlux !== undefined)
    laws.push(givenFlux(property(setting.heatFlux, [...key, 'heatFlux'])));
  if (setting.radiation) {
    const at = [...key, 'radiation'];
    const emissivity = property(setting.radiation.emissivity, [...at, 'emissivity'], 'fraction');
    const ambient = property(setting.radiation.ambient, [...at, 'ambient'], 'nonNegative');
    laws.push(radiation(emissivity, ambient));
    // Radiation has no grip near 0 K, so a first guess has to be warmer.
    const warm: Property['at'] = (sites, f, T) => Math.max(300, ambient.at(sites, f, T));
    if (emissivity.constant !== 0) level = { ...dependenceOf([ambient]), at: warm };
  }
  if (setting.convection) {
    const at = [...key, 'convection'];
    const h = property(setting.convection.coefficient, [...at, 'coefficient'], 'nonNegative');
    const ambient = property(setting.convection.ambient, [...at, 'ambient']);
    laws.push(convection(h, ambient));
    if (h.constant !== 0) level = ambient;
  }
  return { ...fluxCondition(laws), level };
}

/** One for each patch of the mesh. */
export function thermalConditions(
  mesh: Subdomain,
  boundaries: ConductionSettings['boundaries'],
): ThermalCondition[] {
  return matchPatches(mesh, Object.keys(boundaries), 'insulated').map((name, k) => {
    if (name === undefined) return fluxCondition([]);
    const patch = mesh.boundary.patches[k];
    if (patch.isSymmetry && typeof boundaries[name] !== 'string') {
      const problem = `The mesh makes "${patch.name}" a plane of symmetry, which no heat crosses.`;
      throw new SettingError(['boundaries', name], `${problem} Remove this condition.`);
    }
    return thermalCondition(boundaries[name], ['boundaries', name]);
  });
}
