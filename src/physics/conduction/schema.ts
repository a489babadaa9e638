import { z } from 'zod';
import { positiveQuantity, quantity, refuse, solver, time } from '../settings.js';

const material = z.strictObject({
  density: positiveQuantity.optional().describe('The density, in kg/m³.'),
  specificHeat: positiveQuantity.optional().describe('The specific heat capacity, in J/(kg K).'),
  conductivity: positiveQuantity.describe('The thermal conductivity, in W/(m K).'),
});

const initial = z.strictObject({
  temperature: quantity.describe('The temperature at time 0, in K.'),
});

const boundary = z.union([
  z.strictObject({ temperature: quantity.describe('The temperature of the patch, in K.') }),
  z.strictObject({ heatFlux: quantity.describe('The heat flux into the body, in W/m².') }),
  z.enum(['insulated', 'symmetry']).describe('No heat crosses the patch.'),
]);

/** Conduction's keys in a case. `checkConduction` holds the rules that span several of them. */
export const conductionKeys = z.strictObject({
  material: material.describe('The properties of the solid.'),
  heatSource: quantity.default(0).describe('The heat released in the body, in W/m³.'),
  initial: initial.optional().describe('The state at time 0, or the first guess of a steady case.'),
  boundaries: z
    .record(z.string(), boundary)
    .describe('The condition on each patch of the mesh, by the name of the patch.'),
  time: time.optional(),
  solver,
  exact: quantity
    .optional()
    .describe('An exact temperature, in K, against which the run reports its error.'),
});

export type ConductionSettings = z.output<typeof conductionKeys>;
export type BoundarySetting = z.output<typeof boundary>;

export function checkConduction(settings: ConductionSettings, context: z.RefinementCtx): void {
  if (!settings.time) return;
  const needed = 'A case with "time" needs this key.';

  for (const property of ['density', 'specificHeat'] as const) {
    if (settings.material[property] === undefined) {
      refuse(context, ['material', property], `${needed} ${material.shape[property].description}`);
    }
  }
  if (!settings.initial) {
    refuse(context, ['initial'], `${needed} Add, for example, initial: { temperature: 293 }.`);
  }
}
