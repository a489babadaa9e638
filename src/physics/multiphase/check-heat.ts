// The rules of a multiphase case on temperatures, pressures and changes of phase.

import * as z from 'zod';
import type { KeyPath } from '../../support/errors.js';
import { ownEntry } from '../../support/own-entry.js';
import { thermalKeys } from '../conduction/schema.js';
import { parsePair } from '../flow/mixture/pair-names.js';
import { checkAbsolute } from '../models/state/schema.js';
import type { Refuse } from '../settings.js';
import type { MixtureCase } from './schema.js';
import { isCompressible, isThermal, hasHeatCapacity } from './states.js';

const THERMAL_KEYS = thermalKeys.keyof().options;

/** Each map that gives a condition, for a patch or for one phase on it, with its key. */
const conditionsOf = ({ boundaries }: MixtureCase): [KeyPath, object][] =>
  Object.entries(boundaries).flatMap(([patch, setting]): [KeyPath, object][] =>
    typeof setting === 'string'
      ? []
      : [
          [['boundaries', patch], setting],
          ...Object.entries(setting.phases).map(([name, own]): [KeyPath, object] => [
            ['boundaries', patch, 'phases', name],
            Object(own),
          ]),
        ],
  );

export function checkHeat(settings: MixtureCase, fail: Refuse): void {
  const { phases, initial, time } = settings;
  const hasOpening = conditionsOf(settings).some(([, setting]) => 'pressure' in setting);
  if (isCompressible(settings) && initial.pressure === undefined && (time || !hasOpening))
    fail(
      ['initial', 'pressure'],
      'An equation of state needs this key. Add it, as an absolute pressure.',
    );
  for (const name of isThermal(settings) ? Object.keys(phases) : [])
    if ((ownEntry(initial.temperatures, name) ?? initial.temperature) === undefined)
      fail(['initial', 'temperature'], `The phase "${name}" needs this key. Add it, in K.`);
  if (hasHeatCapacity(settings)) checkEnergy(settings, fail);
  else checkIsothermal(settings, fail);
}

export function checkAbsoluteValues(settings: MixtureCase, context: z.RefinementCtx): void {
  checkAbsolute(settings.initial, context, ['initial']);
  for (const [key, setting] of conditionsOf(settings)) checkAbsolute(setting, context, key);
}

function checkIsothermal(settings: MixtureCase, fail: Refuse): void {
  const given = (names: readonly string[], [key, setting]: [KeyPath, object]): KeyPath[] =>
    names.filter((name) => Reflect.get(setting, name) !== undefined).map((name) => [...key, name]);
  const under = (group: 'phases' | 'pairs'): [KeyPath, object][] =>
    Object.entries(settings[group]).map(([name, setting]) => [[group, name], setting]);
  const [stray] = [
    ...under('phases').flatMap((phase) => given(['conductivity', 'heatSource'], phase)),
    ...under('pairs').flatMap((pair) => given(['heatTransfer', 'phaseChange'], pair)),
    ...conditionsOf(settings).flatMap((condition) => given(THERMAL_KEYS, condition)),
    ...(isThermal(settings)
      ? []
      : given(['temperature', 'temperatures'], [['initial'], settings.initial])),
  ];
  if (stray)
    fail(
      stray,
      'This needs the energy equations. Give each phase a specificHeat, or do without it.',
    );
}

function checkEnergy(settings: MixtureCase, fail: Refuse): void {
  const { phases, pairs } = settings;
  const conducts = (name: string): boolean => !!(phases[name].conductivity ?? phases[name].water);
  for (const [name, { specificHeat, water }] of Object.entries(phases))
    if ((specificHeat ?? water) === undefined)
      fail(
        ['phases', name, 'specificHeat'],
        `Another phase has an energy equation, so "${name}" needs this key too. Add it.`,
      );
  for (const [key, setting] of conditionsOf(settings)) {
    const heat = THERMAL_KEYS.find((name) => name !== 'temperature' && name in setting);
    const crosses = ({
      pressure,
      velocity,
      superficialVelocity,
      massFlux,
    }: Record<string, unknown>): boolean =>
      (pressure ?? velocity ?? superficialVelocity ?? massFlux) !== undefined;
    if (heat && [setting, ...Object.values(Object(setting).phases)].map(Object).some(crosses))
      fail(
        [...key, heat],
        'Only a wall takes this key. Give an opening the temperature of what enters.',
      );
    if (heat && !Object.keys(phases).some(conducts))
      fail([...key, heat], 'No phase conducts heat. Give one a conductivity.');
  }

  for (const [key, { heatTransfer, phaseChange }] of Object.entries(pairs)) {
    const { names = [], isBlended } = parsePair(key) ?? {};
    const isLaw = typeof heatTransfer === 'string' && heatTransfer !== 'none';
    for (const [dispersed, continuous] of isLaw
      ? [names, ...(isBlended ? [names.toReversed()] : [])]
      : []) {
      const who = `The heat transfer of "${key}" needs`;
      if (!phases[dispersed].diameter)
        fail(['phases', dispersed, 'diameter'], `${who} this key. Add it.`);
      if (!conducts(continuous))
        fail(['phases', continuous, 'conductivity'], `${who} one above 0. Add it.`);
    }
    if (!phaseChange) continue;
    const at = ['pairs', key, 'phaseChange'];
    const kinds = names.map((name) => phases[name].water);
    const isWater = kinds.includes('liquid') && kinds.includes('vapour');
    if (names.some((name) => phases[name].granular || phases[name].frozen))
      fail(at, 'Only two fluids can change into each other. Remove this key.');
    for (const name of ['saturationTemperature', 'latentHeat'] as const) {
      if (isWater && phaseChange[name])
        fail([...at, name], 'IAPWS-IF97 gives that of water. Remove this key.');
      if (!isWater && !phaseChange[name])
        fail([...at, name], 'Phases other than water and steam need this key. Add it.');
    }
  }
}
