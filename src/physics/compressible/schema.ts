import * as z from 'zod';
import { conditionKeys, checkCondition } from '../flow/boundaries/schema.js';
import { checkScalars } from '../flow/settings.js';
import { checkTurbulence } from '../flow/turbulence/schema.js';
import { checkHeatStorage, checkAlgorithm } from '../incompressible/check.js';
import { incompressibleKeys, type FlowSettings } from '../incompressible/schema.js';
import { stateKeys, checkState, STATE_NAMES, checkAbsolute } from '../models/state/schema.js';
import { quantity, refuse, oneOf } from '../settings.js';

const positive = z.number().positive();
const absolute = quantity({ range: 'positive', isGiven: true });

const material = stateKeys
  .extend({
    specificHeat: positive
      .optional()
      .describe('The specific heat capacity at constant pressure, in J/(kg K).'),
    viscosity: quantity({ range: 'nonNegative', isViscosity: true })
      .optional()
      .describe('The dynamic viscosity, in Pa s, or 0 for none.'),
    conductivity: quantity({ range: 'nonNegative' })
      .optional()
      .describe('The thermal conductivity, in W/(m K), or 0 for none.'),
  })
  .superRefine(checkState(STATE_NAMES))
  .superRefine((setting, context) => {
    for (const name of setting.water
      ? []
      : (['specificHeat', 'viscosity', 'conductivity'] as const))
      if (setting[name] === undefined)
        refuse(
          context,
          [name],
          `This key is missing. Add it${name === 'specificHeat' ? '' : ', or 0 for none'}.`,
        );
  });

const conditionMap = conditionKeys
  .extend({
    kind: z
      .enum(['wall', 'slip', 'symmetry'])
      .optional()
      .describe('One of the conditions that are a word, in a map with other keys.'),
    totalTemperature: absolute
      .optional()
      .describe('The temperature that what enters would have at rest, in K.'),
  })
  .superRefine((setting, context) => {
    const { pressure, ...others } = setting;
    // A supersonic inlet has both a velocity and a pressure.
    checkCondition(setting.velocity && pressure !== undefined ? others : setting, context);
    oneOf(['temperature', 'totalTemperature'])(setting, context);
    oneOf(['heatFlux', 'totalTemperature'])(setting, context);
    checkAbsolute(setting, context);
    const { velocity, totalPressure, massInflow, temperature, totalTemperature } = setting;
    if (
      totalTemperature !== undefined &&
      (velocity ?? pressure ?? totalPressure ?? massInflow) === undefined
    )
      refuse(context, ['totalTemperature'], 'Nothing enters here. Give a wall its "temperature".');
    if (totalPressure !== undefined && (temperature ?? totalTemperature) === undefined)
      refuse(
        context,
        ['totalTemperature'],
        'The still fluid beyond a total pressure needs this key. Add it.',
      );
  });

const shared = incompressibleKeys.omit({ bodyForce: true, meanVelocity: true, massSource: true });

/** Those of a compressible case. `checkCompressible` holds the rules that span several. */
export const compressibleKeys = shared.extend({
  material: material.describe('The fluid, with its equation of state.'),
  boundaries: z
    .record(
      z.string(),
      z.union([
        conditionMap,
        z.enum(['wall', 'slip', 'symmetry']).describe('A condition that takes no value.'),
      ]),
    )
    .prefault({})
    .describe('The condition on each patch of the mesh, by name or wildcard.'),
});

export type CompressibleSettings = z.output<typeof compressibleKeys> & Pick<FlowSettings, 'output'>;

export function checkCompressible(settings: CompressibleSettings, context: z.RefinementCtx): void {
  const { material, initial, time, turbulence, boundaries, zones, scalars } = settings;
  checkHeatStorage(settings, context);
  checkScalars(settings, context);
  checkTurbulence(settings, context);
  checkAlgorithm(settings, context);
  checkAbsolute(initial, context, ['initial']);
  for (const name of ['density', 'mach'].filter((taken) => Object.hasOwn(scalars, taken)))
    refuse(context, ['scalars', name], 'Choose a name that no other field has.');

  const maps = Object.entries(boundaries).flatMap(([name, own]) =>
    typeof own === 'string' ? [] : [{ name, ...own }],
  );
  const isOpen = maps.some(
    ({ pressure, totalPressure }) => (pressure ?? totalPressure) !== undefined,
  );
  if (initial.pressure === undefined && (time || !isOpen))
    refuse(
      context,
      ['initial', 'pressure'],
      `${time ? 'A case with "time"' : 'A case with no pressure on any patch'} needs this key. Add it, as an absolute pressure.`,
    );
  if (material.viscosity === 0 && (turbulence || Object.values(zones).some((zone) => zone.porous)))
    refuse(
      context,
      ['material', 'viscosity'],
      `${turbulence ? 'Turbulence' : 'A porous zone'} needs a viscosity above 0. Give one.`,
    );
  const heated = maps.find(
    ({ heatFlux, convection, radiation }) => (heatFlux ?? convection ?? radiation) !== undefined,
  );
  if (material.conductivity === 0 && heated)
    refuse(
      context,
      ['boundaries', heated.name],
      'No heat can enter a fluid without conductivity. Give it one.',
    );
}
