import * as z from 'zod';
import { quantity, refuse, schemes, solver, time, power, oneOf, from } from '../settings.js';

const positive = quantity({ range: 'positive' });
const tensorEntry = quantity();

const conductivity = z
  .union([
    positive,
    z
      .array(z.union([positive, z.array(tensorEntry).min(2).max(3)]))
      .min(2)
      .max(3),
  ])
  .superRefine((setting, context) => {
    if (!Array.isArray(setting) || !setting.some(Array.isArray)) return;
    const isSquare = setting.every((row) => Array.isArray(row) && row.length === setting.length);
    if (!isSquare) return refuse(context, [], 'Give a value for each axis, or a square matrix.');
    const rows = setting as unknown[][];
    const mirrored = rows.map((row, i) => row.map((_, j) => rows[j][i]));
    if (JSON.stringify(mirrored) === JSON.stringify(rows)) return;
    refuse(
      context,
      [],
      'The matrix is not symmetric. Give the same entries on both sides of the diagonal.',
    );
  });

const melting = z.strictObject({
  latentHeat: z.number().min(0).describe('The latent heat of fusion, in J/kg.'),
  range: z
    .array(z.number())
    .length(2)
    .refine(([solidus, liquidus]) => !(solidus > liquidus), 'Give the lower temperature first.')
    .describe('The temperatures at which melting starts and ends, in K. They may be equal.'),
});

const material = z.strictObject({
  density: positive.optional().describe('The density, in kg/m³.'),
  specificHeat: positive.optional().describe('The specific heat capacity, in J/(kg K).'),
  conductivity: conductivity
    .optional()
    .describe(
      'The thermal conductivity, in W/(m K): one value, one for each axis, or a symmetric matrix.',
    ),
  melting: melting.optional().describe('A change of phase, with its latent heat.'),
});

/** A temperature that is given cannot depend on the one being found. */
const temperature = quantity({ isGiven: true });

const initial = z.strictObject({
  temperature: temperature.describe('The temperature at time 0, in K.'),
});

/** The keys that a zone may override. */
const body = z.strictObject({
  material: material.optional().describe('The properties of the solid.'),
  heatSource: quantity().optional().describe('The heat released in the body, in W/m³.'),
  initial: initial.optional().describe('The state at time 0, or the first guess of a steady case.'),
});

const convection = z.strictObject({
  coefficient: quantity({ range: 'nonNegative' }).describe(
    'The heat transfer coefficient, in W/(m² K).',
  ),
  ambient: temperature.describe('The temperature of the fluid, in K.'),
});

const radiation = z.strictObject({
  emissivity: quantity({ range: 'fraction' }).describe('The emissivity, from 0 to 1.'),
  ambient: quantity({ range: 'nonNegative', isGiven: true }).describe(
    'The temperature of the surroundings, in K.',
  ),
});

export const thermalKeys = z.strictObject({
  temperature: temperature.optional().describe('The temperature of the patch, in K.'),
  heatFlux: quantity().optional().describe('The heat flux into the body, in W/m².'),
  convection: convection.optional().describe('Heat exchange with a fluid.'),
  radiation: radiation.optional().describe('Heat exchange with large surroundings.'),
});

export function checkThermalKeys(
  setting: z.output<typeof thermalKeys>,
  context: z.RefinementCtx,
): void {
  const rival = (['heatFlux', 'convection', 'radiation'] as const).find(
    (key) => setting[key] !== undefined,
  );
  if (setting.temperature === undefined || !rival) return;
  refuse(context, [rival], `"temperature" and "${rival}" exclude each other. Remove one of them.`);
}

const openBoundary = thermalKeys.superRefine((setting, context) => {
  if (Object.values(setting).every((value) => value === undefined))
    refuse(context, [], 'The condition is empty. Write "insulated" if no heat crosses.');
  checkThermalKeys(setting, context);
});

const boundary = z.union([
  openBoundary,
  z.enum(['insulated', 'symmetry']).describe('No heat crosses the patch.'),
]);

const contact = z
  .strictObject({
    between: z
      .array(z.string().min(1))
      .min(1)
      .max(2)
      .describe('Two zones, or one that meets all others.'),
    resistance: quantity({ range: 'nonNegative' })
      .optional()
      .describe('The thermal contact resistance, in m² K/W. T is the mean of its two sides.'),
    emissivities: z
      .array(z.number().gt(0).max(1))
      .length(2)
      .optional()
      .describe('Those of its two sides, if heat also radiates across it.'),
  })
  .superRefine(({ resistance, emissivities }, context) => {
    if (resistance === undefined && !emissivities)
      refuse(
        context,
        ['resistance'],
        'This key is missing. Add it, or "emissivities" for a vacuum.',
      );
  });

/** Conduction's keys in a case. `checkConduction` holds the rules that span several of them. */
export const conductionKeys = z.strictObject({
  ...body.shape,
  initial: initial
    .extend({ from })
    .optional()
    .describe('The state at time 0, or the first guess of a steady case.'),
  heatSource: quantity().default(0).describe('The heat released in the body, in W/m³.'),
  zones: z
    .record(z.string(), body.extend({ power }).superRefine(oneOf(['heatSource', 'power'])))
    .prefault({})
    .describe('What differs in zones of the mesh, by name or wildcard.'),
  contacts: z
    .array(contact)
    .min(0)
    .max(1000)
    .prefault([])
    .describe('Imperfect contacts between zones.'),
  boundaries: z
    .record(z.string(), boundary)
    .describe('The condition on each patch of the mesh, by name or wildcard.'),
  time: time.optional(),
  schemes,
  solver,
  exact: temperature
    .optional()
    .describe('An exact temperature, in K, against which the run reports its error.'),
});

export type ConductionSettings = z.output<typeof conductionKeys>;
export type BodySettings = z.output<typeof body>;
export type MeltingSetting = z.output<typeof melting>;
export type BoundarySetting = z.output<typeof boundary>;
export type ConductivitySetting = z.output<typeof conductivity>;

/** Whether zones cover the whole mesh can only be told on the mesh. */
export function checkConduction(settings: ConductionSettings, context: z.RefinementCtx): void {
  const bodies: BodySettings[] = [settings, ...Object.values(settings.zones)];
  const needed = 'A case with "time" needs this key.';
  for (const name of ['conductivity', 'density', 'specificHeat'] as const) {
    if (bodies.some((given) => given.material?.[name] !== undefined)) continue;
    const { description } = material.shape[name];
    if (name === 'conductivity')
      refuse(context, ['material', name], `This key is missing. ${description}`);
    else if (settings.time) refuse(context, ['material', name], `${needed} ${description}`);
  }
  if (settings.time && !bodies.some((given) => given.initial)) {
    refuse(context, ['initial'], `${needed} Add, for example, initial: { temperature: 293 }.`);
  }
}
