// The settings that the schemas of one fluid and of many have in common.
import * as z from 'zod';
import type { ConvectionSetting, schemeFor } from '../../fv/convection/schemes.js';
import type { DiffusionSchemes } from '../../fv/diffusion/laplacian.js';
import { didYouMean } from '../../support/suggest.js';
import { quantity, refuse } from '../settings.js';
import { given } from './boundaries/schema.js';
import type { FlowTime } from './time-schema.js';
import {
  turbulentNames,
  type TurbulenceSetting,
  type TurbulenceLevel,
} from './turbulence/schema.js';

const positive = z.number().positive();

export const poreKeys = z.strictObject({
  porosity: positive.max(1).describe('The share of the volume that is fluid.'),
  permeability: positive.describe('The permeability, in m².'),
  forchheimer: z
    .number()
    .min(0)
    .default(0)
    .describe('The coefficient c of the drag ρ c |u| u / √permeability.'),
});

export const scalarKeys = z.strictObject({
  diffusivity: quantity({ range: 'positive' }).describe('The diffusivity, in m²/s.'),
  source: quantity().default(0).describe('The rate at which the scalar is made, in 1/s.'),
  initial: given.default(0).describe('Its value at time 0.'),
});

export type PoreSetting = z.output<typeof poreKeys>;
export type ScalarSetting = z.output<typeof scalarKeys> & { readonly phase?: string };

export interface SharedSettings {
  readonly time?: FlowTime;
  /** Set if some density follows the pressure, which is then absolute. */
  readonly isCompressible?: boolean;
  readonly output: { readonly every?: number };
  readonly turbulence?: TurbulenceSetting;
  readonly initial: { readonly turbulence?: TurbulenceLevel };
  readonly zones?: Readonly<Record<string, { readonly porous?: PoreSetting }>>;
  readonly scalars?: Readonly<Record<string, ScalarSetting>>;
  readonly schemes: DiffusionSchemes & {
    readonly convection?: ConvectionSetting;
    readonly scalarConvection?: ConvectionSetting;
    readonly turbulenceConvection?: ConvectionSetting;
    readonly gradientLimiter?: Parameters<typeof schemeFor>[1];
  };
}

const TAKEN_NAMES = [
  'velocity',
  'pressure',
  'temperature',
  'matrixTemperature',
  'solidsPressure',
  'granularTemperature',
  'meanPressure',
];

export function checkScalars(
  {
    scalars = {},
    boundaries,
    turbulence,
  }: Pick<SharedSettings, 'scalars' | 'turbulence'> & { boundaries: object },
  context: z.RefinementCtx,
): void {
  const names = Object.keys(scalars);
  const others = [...TAKEN_NAMES, ...turbulentNames(turbulence)];
  const taken = names.find((name) => others.includes(name) || name.includes('.') || name === '');
  if (taken !== undefined)
    refuse(context, ['scalars', taken], 'Choose a name without a dot that no other field has.');
  for (const [patch, setting] of Object.entries(boundaries)) {
    const unknown = Object.keys(Object(setting).scalars ?? {}).find(
      (name) => !names.includes(name),
    );
    if (unknown === undefined) continue;
    const hint = didYouMean(unknown, names) || ' Add it to "scalars".';
    refuse(context, ['boundaries', patch, 'scalars', unknown], `There is no such scalar.${hint}`);
  }
}
