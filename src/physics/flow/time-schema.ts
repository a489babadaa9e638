import * as z from 'zod';
import { checkStepCount, refuse } from '../settings.js';

const duration = z.number().positive();

export const flowTime = z
  .strictObject({
    end: duration.describe('The time at which the run stops, in s; it starts at 0.'),
    step: duration.optional().describe('The time step in s or, with "courant", the first step.'),
    courant: z
      .number()
      .positive()
      .optional()
      .describe('The Courant number that each step is chosen for.'),
    maxStep: duration.optional().describe('The longest step that "courant" may choose, in s.'),
    scheme: z
      .enum(['implicitEuler', 'bdf2', 'boundedBdf2'])
      .default('boundedBdf2')
      .describe('The time integration scheme.'),
  })
  .superRefine(({ end, step, courant, maxStep }, context) => {
    if (courant) return checkStepCount(context, 'maxStep', end, maxStep);
    checkStepCount(context, 'step', end, step);
    if (!step)
      refuse(
        context,
        ['step'],
        'This key is missing. Add it, with a number above 0, or give "courant".',
      );
    if (maxStep) refuse(context, ['maxStep'], 'This key needs "courant".');
  })
  .describe('Time stepping. Leave it out for a steady case.');

export type FlowTime = z.output<typeof flowTime>;
