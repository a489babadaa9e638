import * as z from 'zod';
import type { KeyPath } from '../../../support/errors.js';
import { oneOf, refuse } from '../../settings.js';

const positive = z.number().positive();

const liquidKeys = z.strictObject({
  density: positive.describe('The density at the reference state, in kg/m³.'),
  compressibility: positive.describe('The isothermal compressibility, in 1/Pa.'),
  expansion: z.number().default(0).describe('The coefficient of thermal expansion, in 1/K.'),
  referencePressure: positive.default(1e5).describe('That of the reference state, in Pa.'),
  referenceTemperature: positive.default(300).describe('That of the reference state, in K.'),
});

/** A fluid has one of these. */
export const stateKeys = z.strictObject({
  idealGas: z
    .strictObject({ gasConstant: positive.describe('The specific gas constant, in J/(kg K).') })
    .optional()
    .describe('Makes it an ideal gas.'),
  liquid: liquidKeys.optional().describe('Makes it a slightly compressible liquid.'),
  water: z
    .enum(['liquid', 'vapour'])
    .optional()
    .describe('Makes it water or steam, by IAPWS-IF97.'),
});

export const STATE_NAMES = stateKeys.keyof().options;

export type LiquidSetting = z.output<typeof liquidKeys>;
export type StateSetting = z.output<typeof stateKeys> & {
  readonly density?: number;
  readonly specificHeat?: number;
};

export const hasEquationOfState = (setting: StateSetting): boolean =>
  STATE_NAMES.some((name) => setting[name] !== undefined);

/** Refines a fluid, which needs one of the `choices`. */
export const checkState =
  (choices: readonly (keyof StateSetting)[]) =>
  (setting: StateSetting, context: z.RefinementCtx): void => {
    const { idealGas, liquid, water, specificHeat } = setting;
    oneOf(choices)(setting, context);
    if (choices.every((name) => setting[name] === undefined))
      refuse(context, [choices[0]], `This key is missing. Add one of ${choices.join(', ')}.`);
    if (specificHeat === undefined) return;
    if (water)
      refuse(context, ['specificHeat'], 'IAPWS-IF97 gives that of water. Remove this key.');
    if (idealGas && specificHeat <= idealGas.gasConstant)
      refuse(
        context,
        ['specificHeat'],
        'This is c_p, which exceeds the gas constant. Give both in J/(kg K).',
      );
    if (!liquid) return;
    const { density, compressibility, expansion, referenceTemperature } = liquid;
    if (density * compressibility * specificHeat <= referenceTemperature * expansion ** 2)
      refuse(
        context,
        ['liquid', 'compressibility'],
        'With this expansion, the liquid has no speed of sound. Check the units of both.',
      );
  };

/** Refuses a gauge pressure, or a temperature that cannot be in kelvin. `key` leads to the `setting`. */
export function checkAbsolute(setting: object, context: z.RefinementCtx, key: KeyPath = []): void {
  for (const name of ['pressure', 'totalPressure', 'temperature']) {
    const value: unknown = Reflect.get(setting, name);
    if (typeof value !== 'number' || value > 0) continue;
    const remedy =
      name === 'temperature'
        ? 'Give it in kelvin.'
        : 'Give the absolute pressure, such as 101325 for the atmosphere.';
    refuse(context, [...key, name], `An equation of state needs a value above 0. ${remedy}`);
  }
}
