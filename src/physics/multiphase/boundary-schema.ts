import * as z from 'zod';
import { thermalKeys, checkThermalKeys } from '../conduction/schema.js';
import { given, rate, vector } from '../flow/boundaries/schema.js';
import { inflowTurbulence } from '../flow/turbulence/schema.js';
import { oneOf, quantity, refuse } from '../settings.js';
import { scalarBoundary } from '../transport/boundary-schema.js';

export const PHASE_FLOW_KEYS = [
  'velocity',
  'superficialVelocity',
  'massFlux',
  'specularity',
] as const;

export const fraction = quantity({ range: 'fraction', isGiven: true });

const phaseMap = z
  .strictObject({
    velocity: vector.optional().describe('The velocity of the phase on the patch, in m/s.'),
    superficialVelocity: rate
      .optional()
      .describe('The volume that enters through unit area, in m/s.'),
    massFlux: rate.optional().describe('The mass that enters through unit area, in kg/(m² s).'),
    specularity: z
      .number()
      .min(0)
      .max(1)
      .optional()
      .describe('Makes a Johnson-Jackson wall: 0 is smooth, and 1 rough.'),
    restitution: z.number().min(0).max(1).optional().describe('That of grains against the wall.'),
    fraction: fraction.optional().describe('The share of the phase in whatever enters.'),
    temperature: thermalKeys.shape.temperature,
  })
  .superRefine(oneOf(PHASE_FLOW_KEYS))
  .superRefine(({ restitution, specularity }, context) => {
    if (restitution !== undefined && specularity === undefined)
      refuse(context, ['restitution'], 'This key needs "specularity". Add that, or remove it.');
  });

const conditionMap = z
  .strictObject({
    kind: z.enum(['wall', 'slip']).optional().describe('What the patch is to the other phases.'),
    velocity: vector.optional().describe('The velocity of every phase on the patch, in m/s.'),
    movingWall: vector
      .optional()
      .describe('The velocity of a wall that slides along itself, in m/s.'),
    scalars: z
      .record(z.string(), scalarBoundary)
      .optional()
      .describe('The condition for each scalar, by name.'),
    pressure: given
      .optional()
      .describe('The pressure at the top of the patch, in Pa. Below, the mixture adds its weight.'),
    ...thermalKeys.shape,
    turbulence: inflowTurbulence,
    phases: z
      .record(z.string(), z.union([phaseMap, z.enum(['wall', 'slip'])]))
      .prefault({})
      .describe('What differs for single phases, by name.'),
  })
  .superRefine(oneOf(['kind', 'velocity', 'movingWall', 'pressure']))
  .superRefine(checkThermalKeys);

export const mixtureBoundary = z.union([
  conditionMap,
  z.enum(['wall', 'slip', 'symmetry']).describe('A condition that takes no value.'),
]);

export type PhaseBoundarySetting = z.output<typeof phaseMap>;
export type MixtureBoundarySetting = z.output<typeof conditionMap>;
