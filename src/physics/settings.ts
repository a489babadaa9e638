// The parts of the case schema that every physics shares.
import { z } from 'zod';
import { compileQuantity } from '../expression/quantity.js';
import { InputError, type KeyPath } from '../support/errors.js';

const maxSteps = 1e9;

/** Reports a fault at `key`, which is relative to the value being checked. */
export function refuse(context: z.RefinementCtx, key: KeyPath, message: string): void {
  context.addIssue({ code: 'custom', path: [...key], message });
}

/** A number, or an expression in x, y, z, r and t. */
export const quantity = z.union([z.number(), z.string()]).superRefine((setting, context) => {
  try {
    compileQuantity(setting);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    context.addIssue({ code: 'custom', message: error.message, continue: false });
  }
});

/** One that varies can only be checked on the mesh, by the code that evaluates it. */
export const positiveQuantity = quantity.superRefine((setting, context) => {
  const compiled = compileQuantity(setting);
  if (compiled.variesInSpace || compiled.variesInTime) return;
  const value = compiled.at(0, 0, 0, 0);
  if (value <= 0) refuse(context, [], `Expected a value above 0, but found ${value}.`);
});

export const time = z
  .strictObject({
    end: z.number().positive().describe('The time at which the run stops, in s; it starts at 0.'),
    step: z.number().positive().describe('The time step, in s.'),
    scheme: z
      .enum(['explicitEuler', 'heun', 'implicitEuler', 'crankNicolson', 'theta', 'bdf2'])
      .default('bdf2')
      .describe('The time integration scheme.'),
    theta: z
      .number()
      .min(0.5)
      .max(1)
      .optional()
      .describe('The weight of the new time level in scheme theta, from 0.5 to 1.'),
    dampedStart: z
      .boolean()
      .default(true)
      .describe('Whether crankNicolson and theta start with implicit Euler, to prevent ringing.'),
  })
  .superRefine(({ end, step, scheme, theta }, context) => {
    if (end / step > maxSteps) {
      const problem = `Reaching ${end} s in steps of ${step} s takes more than 1e9 steps.`;
      refuse(context, ['step'], `${problem} Lengthen the step or end sooner.`);
    }
    if (scheme === 'theta' && theta === undefined) {
      refuse(context, ['theta'], 'Scheme theta needs this key. Give a number from 0.5 to 1.');
    }
    if (scheme !== 'theta' && theta !== undefined) {
      const problem = `Scheme ${scheme} does not use this key.`;
      refuse(context, ['theta'], `${problem} Remove it, or set the scheme to theta.`);
    }
  })
  .describe('Time stepping. Leave it out for a steady case.');

export type TimeSettings = z.output<typeof time>;

export const solver = z
  .strictObject({
    tolerance: z
      .number()
      .gt(0)
      .lt(1)
      .optional()
      .describe('The relative tolerance of the linear solver, independent of units.'),
    maxIterations: z
      .int()
      .min(1)
      .default(10_000)
      .describe('The most linear iterations that one step may take.'),
    preconditioner: z
      .enum(['jacobi', 'incompleteCholesky'])
      .optional()
      .describe('The preconditioner of the linear solver.'),
  })
  .prefault({})
  .describe('The linear solver.');

export type SolverSettings = z.output<typeof solver>;
