// The parts of the case schema that every physics shares.
import * as z from 'zod';
import { compileQuantity } from '../expression/quantity.js';
import { ranges, type Range } from '../expression/ranges.js';
import { choose, objectionTo, type Nature } from '../linear/choice.js';
import { METHOD_NAMES, PRECONDITIONER_NAMES } from '../linear/names.js';
import { InputError, type KeyPath } from '../support/errors.js';

const maxSteps = 1e9;

/** Reports a fault at `key`, which is relative to the value being checked. */
export function refuse(context: z.RefinementCtx, key: KeyPath, message: string): void {
  context.addIssue({ code: 'custom', path: [...key], message });
}

/** The same, for rules that stop at their first fault. */
export type Refuse = (key: KeyPath, message: string) => void;

/** Refuses a map that has two of `keys`. */
export const oneOf =
  (keys: readonly string[]) =>
  (setting: object, context: z.RefinementCtx): void => {
    const [first, rival] = keys.filter((key) => Reflect.get(setting, key) !== undefined);
    if (rival)
      refuse(context, [rival], `"${first}" and "${rival}" exclude each other. Remove one of them.`);
  };

const table = z.strictObject({
  table: z
    .union([z.string().min(1), z.array(z.array(z.number()).length(2)).min(1).max(300_000)])
    .describe(
      'A CSV file, relative to the case file, whose first column is the input; or a list of [input, value].',
    ),
  column: z
    .string()
    .min(1)
    .optional()
    .describe('The heading of the column of values, if there are several.'),
  over: z
    .enum(['time', 'temperature', 'scalar', 'strainRate'])
    .default('time')
    .describe('What the first column holds.'),
});

const anyQuantity = z.union([z.number(), z.string(), table]);

/**
 * A number, an expression or a table. One that varies can only be checked against its range on the
 * mesh, by the code that evaluates it. A given one may not depend on T, and only a viscosity on the
 * strain rate.
 */
export function quantity(
  rules: { range?: Range; isGiven?: boolean; isViscosity?: boolean } = {},
): typeof anyQuantity {
  const { allows, expected } = ranges[rules.range ?? 'any'];
  return anyQuantity.superRefine((setting, context) => {
    const input = String(typeof setting === 'object' ? setting.over : setting);
    const field = input.includes('scalar') ? 'scalar' : 'temperature T';
    const circular = `This value cannot depend on the ${field}. Use x, y, z, r and t.`;
    const fail = (message: string): void =>
      context.addIssue({ code: 'custom', message, continue: false });
    const unsheared = 'Only the viscosity of a fluid can depend on strainRate. Remove it here.';
    if (typeof setting === 'object') {
      if (!rules.isViscosity && setting.over === 'strainRate') fail(unsheared);
      else if (rules.isGiven && setting.over !== 'time') fail(circular);
      return;
    }
    try {
      const { variesInSpace, variesInTime, variesWithField, variesWithStrainRate, at } =
        compileQuantity(setting);
      if (variesWithStrainRate) return rules.isViscosity ? undefined : fail(unsheared);
      if (rules.isGiven && variesWithField) fail(circular);
      if (variesInSpace || variesInTime || variesWithField || allows(at(0, 0, 0, 0))) return;
      fail(`Expected a value ${expected}, but found ${at(0, 0, 0, 0)}.`);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      fail(error.message);
    }
  });
}

const duration = z.number().positive();

const timeKeys = z.strictObject({
  end: duration.describe('The time at which the run stops, in s; it starts at 0.'),
  step: z
    .union([duration, z.array(duration).min(1).max(10_000)])
    .optional()
    .describe(
      'The time step in s, or a list whose last entry repeats. If adaptive, the first step.',
    ),
  scheme: z
    .enum([
      'explicitEuler',
      'heun',
      'implicitEuler',
      'crankNicolson',
      'theta',
      'bdf2',
      'boundedBdf2',
    ])
    .default('boundedBdf2')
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
  eulerSteps: z
    .int()
    .min(0)
    .optional()
    .describe('The first steps that are whole implicit Euler steps, in place of a damped start.'),
  adaptive: z
    .boolean()
    .default(false)
    .describe('Whether the step follows an estimate of its error.'),
  tolerance: z
    .number()
    .min(1e-10)
    .lt(1)
    .optional()
    .describe('The error allowed in an adaptive step, as a share of the field’s range.'),
  maxStep: duration.optional().describe('The longest adaptive step, in s.'),
});

/** `key` gives the step. */
export function checkStepCount(
  context: z.RefinementCtx,
  key: string,
  end: number,
  step?: number,
): void {
  if (step === undefined || end / step <= maxSteps) return;
  const problem = `Reaching ${end} s in steps of ${step} s takes more than 1e9 steps.`;
  refuse(context, [key], `${problem} Lengthen the step or end sooner.`);
}

function checkTime(settings: z.output<typeof timeKeys>, context: z.RefinementCtx): void {
  const { end, step, scheme, theta, adaptive, maxStep } = settings;
  const [key, usual] = adaptive ? ['maxStep', maxStep] : ['step', [step].flat().at(-1)];
  checkStepCount(context, key, end, usual);
  if (scheme === 'theta' && theta === undefined) {
    refuse(context, ['theta'], 'Scheme theta needs this key. Give a number from 0.5 to 1.');
  }
  if (scheme !== 'theta' && theta !== undefined) {
    const problem = `Scheme ${scheme} does not use this key.`;
    refuse(context, ['theta'], `${problem} Remove it, or set the scheme to theta.`);
  }
  if (!adaptive && step === undefined) {
    refuse(
      context,
      ['step'],
      'This key is missing. Add it, with a number above 0, or set "adaptive: true".',
    );
  }
  for (const name of adaptive ? [] : (['tolerance', 'maxStep'] as const)) {
    if (settings[name] !== undefined) refuse(context, [name], 'This key needs "adaptive: true".');
  }
  if (adaptive && Array.isArray(step))
    refuse(context, ['step'], 'Adaptive steps take only a first step. Give one number.');
  if (adaptive && isExplicit(scheme)) {
    refuse(
      context,
      ['adaptive'],
      'An explicit step is set by stability, not by error. Use the scheme bdf2.',
    );
  }
}

export const time = timeKeys
  .superRefine(checkTime)
  .describe('Time stepping. Leave it out for a steady case.');

export const schemes = z
  .strictObject({
    gradient: z
      .enum(['leastSquares', 'greenGauss'])
      .default('leastSquares')
      .describe('How cell gradients are found.'),
    correction: z
      .enum(['overRelaxed', 'orthogonal', 'minimum', 'none'])
      .default('overRelaxed')
      .describe('How the flux through a non-orthogonal face is split.'),
  })
  .prefault({})
  .describe('The discretisation in space.');

export type TimeSettings = z.output<typeof time>;

const solverKeys = z.strictObject({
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
  method: z
    .enum(METHOD_NAMES)
    .optional()
    .describe('The linear solver; by default, chosen to suit.'),
  preconditioner: z
    .enum(PRECONDITIONER_NAMES)
    .optional()
    .describe('Its preconditioner; by default, chosen to suit.'),
  relaxation: z.number().gt(0).lt(2).optional().describe('The factor ω of a stationary method.'),
  restart: z
    .int()
    .min(1)
    .max(500)
    .optional()
    .describe('The iterations after which GMRES starts afresh.'),
});

export type SolverSettings = z.output<typeof solverKeys>;

/** The `solver` key for a matrix that is symmetric, as in conduction, or is not. */
export function solverFor(isSymmetric: boolean): z.ZodPrefault<typeof solverKeys> {
  const nature: Nature = { isSymmetric, isDefinite: true, isDominant: false };
  return solverKeys
    .superRefine((wishes, context) => {
      const objection = objectionTo(choose(nature, wishes), nature);
      if (objection) refuse(context, [], objection);
    })
    .prefault({})
    .describe('The linear solver.');
}

export const solver = solverFor(true);

export function isExplicit(scheme: string): boolean {
  return scheme === 'explicitEuler' || scheme === 'heun';
}

export const power = quantity({ isGiven: true })
  .optional()
  .describe('The heat released in the whole zone, in W, spread evenly over it.');

export const from = z
  .string()
  .min(1)
  .optional()
  .describe("Another run's folder of results, on any mesh, whose last state this one starts from.");
