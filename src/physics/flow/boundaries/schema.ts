import * as z from 'zod';
import { compileQuantity } from '../../../expression/quantity.js';
import { checkThermalKeys, thermalKeys } from '../../conduction/schema.js';
import { oneOf, quantity, refuse } from '../../settings.js';
import { scalarBoundary } from '../../transport/boundary-schema.js';
import { inflowTurbulence } from '../turbulence/schema.js';

export const given = quantity({ isGiven: true });
export const vector = z.array(given).min(1).max(3);
export const rate = quantity({ range: 'nonNegative', isGiven: true });

const kind = z.enum(['wall', 'slip', 'symmetry', 'developed']);

/** A map has one of these at most, and is a wall without. */
const flowKeys = z.strictObject({
  kind: kind
    .optional()
    .describe('One of the conditions that are a word, in a map with other keys.'),
  velocity: vector.optional().describe('The velocity of the fluid on the patch, in m/s.'),
  movingWall: vector
    .optional()
    .describe('The velocity of a wall that slides along itself, in m/s.'),
  pressure: given.optional().describe('The static pressure of an outlet or an inlet, in Pa.'),
  totalPressure: given
    .optional()
    .describe('The pressure of the still fluid beyond the patch, in Pa.'),
  massInflow: rate.optional().describe('What enters, evenly and at right angles, in kg/s.'),
  massOutflow: rate
    .optional()
    .describe('What leaves, with the profile of the flow inside, in kg/s.'),
});

export const conditionKeys = z.strictObject({
  ...flowKeys.shape,
  direction: z
    .union([z.array(z.number()).min(1).max(3), z.enum(['normal'])])
    .optional()
    .describe('With either pressure: the direction in which fluid enters.'),
  ...thermalKeys.shape,
  turbulence: inflowTurbulence,
  scalars: z
    .record(z.string(), scalarBoundary)
    .optional()
    .describe('The condition for each scalar, by name.'),
});

export function checkCondition(setting: FlowBoundarySetting, context: z.RefinementCtx): void {
  oneOf(Object.keys(flowKeys.shape))(setting, context);
  if (setting.direction && (setting.pressure ?? setting.totalPressure) === undefined) {
    refuse(context, ['direction'], 'This key needs "pressure" or "totalPressure". Remove it.');
  }
  for (const name of ['massInflow', 'massOutflow'] as const) {
    const total = setting[name];
    if (typeof total === 'string' && compileQuantity(total).variesInSpace)
      refuse(context, [name], 'This is the total for the patch. Use only t, or give "velocity".');
  }
  if (Object.keys(setting).length === 0)
    refuse(context, [], 'The condition is empty. Write "wall" if nothing crosses.');
  checkThermalKeys(setting, context);
}

export const flowBoundary = z.union([
  conditionKeys.superRefine(checkCondition),
  kind.describe('A condition that takes no value.'),
]);

export type FlowBoundarySetting = z.output<typeof conditionKeys>;
