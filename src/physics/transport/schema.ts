import * as z from 'zod';
import { checkGradientLimiter, convection, gradientLimiter } from '../convection-settings.js';
import { quantity, refuse, schemes, solverFor, time, from } from '../settings.js';
import { scalarBoundary } from './boundary-schema.js';

const given = quantity({ isGiven: true });

const diffusivity = quantity({ range: 'nonNegative' });
const DIFFUSIVITY = 'Γ, in kg/(m s), or in m²/s at a density of 1. It may be 0.';
const SOURCE = 'What is made in unit volume and time. It may depend on the scalar.';

/** The keys that a zone may override. */
const region = z.strictObject({
  diffusivity: diffusivity.optional().describe(DIFFUSIVITY),
  source: quantity().optional().describe(SOURCE),
  initial: z
    .strictObject({ scalar: given.describe('The scalar at time 0.') })
    .optional()
    .describe('The state at time 0, or the first guess of a steady case.'),
});

/** Transport's keys in a case. `checkTransport` holds the rules that span several of them. */
export const transportKeys = z.strictObject({
  velocity: z
    .array(given)
    .min(1)
    .max(3)
    .describe('The components of the velocity, in m/s: numbers or expressions in x, y, z and t.'),
  density: z.number().positive().default(1).describe('The density, in kg/m³.'),
  ...region.shape,
  initial: region.shape.initial
    .unwrap()
    .extend({ from })
    .optional()
    .describe('The state at time 0, or the first guess of a steady case.'),
  diffusivity: diffusivity.default(0).describe(DIFFUSIVITY),
  source: quantity().default(0).describe(SOURCE),
  zones: z
    .record(z.string(), region)
    .prefault({})
    .describe('What differs in zones of the mesh, by name or wildcard.'),
  boundaries: z
    .record(z.string(), scalarBoundary)
    .prefault({})
    .describe('The condition on each patch of the mesh, by name or wildcard.'),
  time: time.optional(),
  schemes: schemes
    .unwrap()
    .extend({ convection: convection.default('vanLeer'), gradientLimiter })
    .superRefine(checkGradientLimiter)
    .prefault({})
    .describe('The discretisation in space.'),
  solver: solverFor(false),
  exact: given.optional().describe('An exact solution, against which the run reports its error.'),
});

export type TransportSettings = z.output<typeof transportKeys>;
export type RegionSettings = z.output<typeof region>;

export function checkTransport(settings: TransportSettings, context: z.RefinementCtx): void {
  const regions: RegionSettings[] = [settings, ...Object.values(settings.zones)];
  if (settings.time && !regions.some(({ initial }) => initial)) {
    const advice = 'Add, for example, initial: { scalar: 0 }.';
    refuse(context, ['initial'], `A case with "time" needs this key. ${advice}`);
  }
}
