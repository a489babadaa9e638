import * as z from 'zod';
import { quantity, oneOf, refuse } from '../../settings.js';

export const TURBULENCE_MODELS = ['kOmegaSST', 'kEpsilon', 'spalartAllmaras'] as const;

/** The fields of each model. */
export const TURBULENCE_FIELDS = {
  kOmegaSST: ['turbulentEnergy', 'specificDissipation'],
  kEpsilon: ['turbulentEnergy', 'dissipation'],
  spalartAllmaras: ['modifiedViscosity'],
} as const;

const positive = z.number().positive();
const given = quantity({ range: 'positive', isGiven: true });

export const turbulenceKeys = z.strictObject({
  model: z.enum(TURBULENCE_MODELS).describe('The model of the Reynolds stress.'),
  prandtl: positive.default(0.85).describe('The turbulent Prandtl number, for heat.'),
  schmidt: positive.default(0.7).describe('The turbulent Schmidt number, for scalars and phases.'),
  productionLimit: z
    .number()
    .min(1)
    .optional()
    .describe('The most that kEpsilon may produce, as a multiple of the dissipation.'),
});

export const mixtureTurbulenceKeys = turbulenceKeys.omit({ prandtl: true }).extend({
  covariance: z
    .enum(['tchen', 'bartholomew'])
    .default('tchen')
    .describe('How closely grains follow the eddies.'),
});

export const turbulenceLevel = z
  .strictObject({
    intensity: quantity({ range: 'fraction', isGiven: true })
      .optional()
      .describe('The fluctuations as a share of the speed, such as 0.05 for 5%.'),
    turbulentEnergy: given.optional().describe('Or their kinetic energy k, in m²/s².'),
    lengthScale: given.optional().describe('The size of the large eddies, in m.'),
    viscosityRatio: given.optional().describe("Or the eddy viscosity over the fluid's own."),
    dissipation: given.optional().describe('Or ε, in m²/s³.'),
    specificDissipation: given.optional().describe('Or ω, in 1/s.'),
  })
  .superRefine(oneOf(['intensity', 'turbulentEnergy']))
  .superRefine(oneOf(['lengthScale', 'viscosityRatio', 'dissipation', 'specificDissipation']));

export const inflowTurbulence = turbulenceLevel
  .optional()
  .describe('The turbulence of whatever enters.');
export const initialTurbulence = turbulenceLevel
  .optional()
  .describe('The turbulence, if it is not that of the inlets.');

export type TurbulenceSetting = Omit<z.output<typeof turbulenceKeys>, 'prandtl'>;
export type TurbulenceLevel = z.output<typeof turbulenceLevel>;

interface Settings {
  readonly turbulence?: TurbulenceSetting;
  readonly initial: { readonly turbulence?: TurbulenceLevel };
  readonly boundaries: Readonly<Record<string, object | string>>;
  readonly schemes: { readonly turbulenceConvection?: unknown };
}

/** Any of these keys lets fluid in through a patch. */
const OPENINGS = ['velocity', 'pressure', 'totalPressure', 'massInflow', 'massOutflow', 'phases'];

export function checkTurbulence(
  { turbulence, initial, boundaries, schemes }: Settings,
  context: z.RefinementCtx,
): void {
  const inflows = Object.keys(boundaries).filter((name) => Object(boundaries[name]).turbulence);
  const [stray] = [
    ...inflows.map((name) => ['boundaries', name, 'turbulence']),
    ...(initial.turbulence ? [['initial', 'turbulence']] : []),
    ...(schemes.turbulenceConvection ? [['schemes', 'turbulenceConvection']] : []),
  ];
  if (stray && !turbulence)
    refuse(
      context,
      stray,
      'The flow is laminar. Add "turbulence: { model: kOmegaSST }", or remove this.',
    );
  if (turbulence?.productionLimit && turbulence.model !== 'kEpsilon')
    refuse(context, ['turbulence', 'productionLimit'], 'Only kEpsilon takes this key. Remove it.');
  for (const name of inflows) {
    const setting = Object(boundaries[name]);
    const opens = (key: string): boolean =>
      key === 'phases' ? Object.keys(setting.phases ?? {}).length > 0 : setting[key] !== undefined;
    if (!OPENINGS.some(opens) && setting.kind !== 'developed')
      refuse(context, ['boundaries', name, 'turbulence'], 'Nothing enters here. Remove this key.');
  }
}

/** Those of all the fields that turbulence adds to a result. */
export const turbulentNames = (setting?: TurbulenceSetting): string[] =>
  setting ? [...TURBULENCE_FIELDS[setting.model], 'eddyViscosity'] : [];
