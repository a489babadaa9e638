// The keys that choose how a field is convected. `schemeFor` turns them into a scheme.
import * as z from 'zod';
import type { Tunable } from '../fv/coefficient.js';
import {
  schemeFor,
  schemeTable,
  usesUpwindSlope,
  type ConvectionSetting,
} from '../fv/convection/schemes.js';
import { gradientLimiterTable } from '../fv/gradients/limiters.js';
import { refuse } from './settings.js';

const namesOf = <Name extends string>(table: Record<Name, unknown>): Name[] =>
  Object.keys(table) as Name[];

function checkCoefficient(
  name: string,
  { coefficient: allowed }: Tunable<unknown>,
  given: number | undefined,
  context: z.RefinementCtx,
): void {
  if (given === undefined || (allowed && given >= allowed.min && given <= allowed.max)) return;
  const message = allowed
    ? `The coefficient of ${name} is from ${allowed.min} to ${allowed.max}, but this is ${given}.`
    : `${name} takes no coefficient. Remove this key.`;
  refuse(context, ['coefficient'], message);
}

const schemeName = z.enum(namesOf(schemeTable));

const tunedScheme = z
  .strictObject({
    scheme: schemeName.describe('The name of the convection scheme.'),
    coefficient: z.number().optional().describe('That of blended, limitedLinear or sweby.'),
    bounds: z
      .array(z.number())
      .min(2)
      .max(2)
      .optional()
      .describe('The least and the greatest value that a limiter lets a face carry.'),
  })
  .superRefine(({ scheme, coefficient, bounds }, context) => {
    checkCoefficient(scheme, schemeTable[scheme], coefficient, context);
    if (bounds && !schemeFor(scheme).limiter) {
      const problem = `${scheme} has no limiter to keep to bounds.`;
      refuse(context, ['bounds'], `${problem} Remove them, or use a scheme such as vanLeer.`);
    }
    if (bounds && !(bounds[0] < bounds[1]))
      refuse(context, ['bounds'], 'Give the lower bound first, and then a higher one.');
  });

/** Each physics gives it a default of its own. */
export const convection = z
  .union([tunedScheme, schemeName])
  .describe('The convection scheme: a name, or a map with its coefficient or bounds.');

const limiterName = z.enum(namesOf(gradientLimiterTable));

const tunedLimiter = z
  .strictObject({
    limiter: limiterName.describe('The name of the gradient limiter.'),
    coefficient: z
      .number()
      .optional()
      .describe('K of venkatakrishnan and michalak, or the strength of the others, up to 1.'),
  })
  .superRefine(({ limiter, coefficient }, context) =>
    checkCoefficient(limiter, gradientLimiterTable[limiter], coefficient, context),
  );

export const gradientLimiter = z
  .union([tunedLimiter, limiterName])
  .default('none')
  .describe('What limits the gradient that the convection scheme uses.');

/** Refines a map of schemes. One that uses the limiter is enough. */
export function checkGradientLimiter(
  settings: {
    convection: ConvectionSetting;
    scalarConvection?: ConvectionSetting;
    gradientLimiter: z.output<typeof gradientLimiter>;
  },
  context: z.RefinementCtx,
): void {
  const scheme = schemeFor(settings.convection, settings.gradientLimiter);
  const ofScalars = schemeFor(settings.scalarConvection ?? settings.convection);
  if (!scheme.gradientLimiter || usesUpwindSlope(scheme) || usesUpwindSlope(ofScalars)) return;
  const problem = 'This convection scheme uses no upwind gradient, so there is nothing to limit.';
  refuse(context, ['gradientLimiter'], `${problem} Remove this key, or use the scheme fromm.`);
}
