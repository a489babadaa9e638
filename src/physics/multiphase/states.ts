// The phases' equations of state, and the reference state from which the solver counts their densities.

import type { QuantitySetting } from '../../expression/quantity.js';
import type { KeyPath } from '../../support/errors.js';
import { ownEntry } from '../../support/own-entry.js';
import { parsePair } from '../flow/mixture/pair-names.js';
import type { EquationOfState, Properties } from '../models/state/equation-of-state.js';
import { hasEquationOfState } from '../models/state/schema.js';
import { equationOfState } from '../models/state/table.js';
import type { MixtureCase, PhaseChangeSetting, MixtureSettings } from './schema.js';

export const hasHeatCapacity = ({ phases }: MixtureCase): boolean =>
  Object.values(phases).some(({ specificHeat, water }) => (specificHeat ?? water) !== undefined);

export const isCompressible = ({ phases }: MixtureCase): boolean =>
  Object.values(phases).some(hasEquationOfState);

/** Whether the phases have temperatures. */
export const isThermal = (settings: MixtureCase): boolean =>
  hasHeatCapacity(settings) || isCompressible(settings);

/** The names in each pair that changes phase, with its setting. */
export const phaseChangesOf = ({
  pairs,
}: MixtureCase): [names: string[], setting: PhaseChangeSetting][] =>
  Object.entries(pairs).flatMap(([key, { phaseChange }]) =>
    phaseChange
      ? [[parsePair(key)?.names ?? [], phaseChange] as [string[], PhaseChangeSetting]]
      : [],
  );

/** A phase's setting, with its key. */
export function initialTemperatureOf(
  { initial }: MixtureCase,
  name: string,
): [QuantitySetting, KeyPath] {
  const own = ownEntry(initial.temperatures, name);
  return own === undefined
    ? [initial.temperature ?? NaN, ['initial', 'temperature']]
    : [own, ['initial', 'temperatures', name]];
}

/** One for each phase. A vapour that is not steam counts its enthalpy from its liquid's, plus the latent heat. */
export function equationsOfState(settings: MixtureSettings): EquationOfState[] {
  const { phases, referencePressure: p = 0 } = settings;
  const equations = new Map(
    Object.entries(phases).map(([name, phase]) => [name, equationOfState(phase, true)]),
  );
  for (const [names, { saturationTemperature: T, latentHeat }] of phaseChangesOf(settings)) {
    if (!T || !latentHeat) continue;
    const [vapour, liquid] = names.toSorted((a, b) => phases[a].density - phases[b].density);
    const [own, other] = [vapour, liquid].map((name) => equations.get(name) as EquationOfState);
    const datum = other.at(p, T).enthalpy + latentHeat - own.at(p, T).enthalpy;
    const at = (pressure: number, temperature: number): Properties => {
      const state = own.at(pressure, temperature);
      state.enthalpy += datum;
      return state;
    };
    equations.set(vapour, { ...own, at, objection: (...state) => own.objection(...state) });
  }
  return [...equations.values()];
}
