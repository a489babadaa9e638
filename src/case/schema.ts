import * as z from 'zod';
import { compressibleKeys, checkCompressible } from '../physics/compressible/schema.js';
import { checkConduction, conductionKeys } from '../physics/conduction/schema.js';
import { checkIncompressible } from '../physics/incompressible/check.js';
import { incompressibleKeys } from '../physics/incompressible/schema.js';
import { checkMultiphase } from '../physics/multiphase/check.js';
import { multiphaseKeys } from '../physics/multiphase/schema.js';
import { refuse } from '../physics/settings.js';
import { checkStaggered, staggeredKeys } from '../physics/staggered/schema.js';
import { checkTransport, transportKeys } from '../physics/transport/schema.js';
import { mesh, perAxis } from './mesh-schema.js';
import { parameterKeys } from './parameters.js';

const formatVersion = 1;
const mostStates = 100_000;

const version = z
  .int()
  .min(1)
  .superRefine((found, context) => {
    if (found <= formatVersion) return;
    const problem = `The case is in format ${found}, and this Haloflow reads format ${formatVersion}.`;
    refuse(context, [], `${problem} Upgrade Haloflow.`);
  })
  .optional()
  .describe('The version of the case format: 1.');

const physics = z
  .enum(['conduction', 'transport', 'incompressible', 'compressible', 'staggered', 'multiphase'])
  .describe('The equations to solve.');

const output = z.strictObject({
  every: z.number().positive().optional().describe('The interval between written states, in s.'),
  heatFlow: z
    .boolean()
    .default(false)
    .describe('Whether the heat flow through each patch is recorded at every step.'),
  forces: z
    .boolean()
    .optional()
    .describe('Whether the force on each patch is recorded at every step.'),
  format: z
    .enum(['vtu', 'vtkhdf'])
    .optional()
    .describe('That of the written states; by default vtu. vtkhdf stores the geometry once.'),
  zones: z
    .boolean()
    .optional()
    .describe('Whether the statistics of each zone are recorded at every step.'),
  shells: z
    .int()
    .min(1)
    .max(10_000)
    .optional()
    .describe('The number of shells about the origin over which each written state is averaged.'),
  inventory: z
    .boolean()
    .optional()
    .describe('Whether the mass of each phase is recorded at every step.'),
});

const reference = z.strictObject({
  table: z.string().min(1).describe('A CSV file whose first column is the distance, in m.'),
  column: z.string().min(1).optional().describe('The heading of its values, if there are several.'),
  of: z.string().min(1).optional().describe('The quantity that they give; by default, the first.'),
});

const line = z.strictObject({
  from: perAxis(z.number()).describe('Where the line starts, in m.'),
  to: perAxis(z.number()).describe('Where the line ends, in m.'),
  points: z.int().min(2).max(10_000).default(101).describe('The number of evenly spaced samples.'),
  reference: z
    .union([z.string().min(1), reference])
    .optional()
    .describe('A CSV file of values by distance along the line, which the report plots too.'),
});

const checkpoint = z.union([
  z.literal(false),
  z.strictObject({
    interval: z
      .number()
      .min(0)
      .optional()
      .describe('The wall-clock time between checkpoints, in s.'),
  }),
]);

/** The keys that decide what the others mean, and so are checked before them. */
export const leadingKeys = { version, physics: physics.optional() };

const event = z.strictObject({
  when: z
    .string()
    .min(1)
    .describe('A condition on t, on PROBE.FIELD and on ZONE.FIELD.min, .mean or .max.'),
  stop: z
    .boolean()
    .default(false)
    .describe('Whether the run ends with the step in which it first holds.'),
});

const runKeys = {
  parameters: parameterKeys,
  events: z
    .record(z.string(), event)
    .optional()
    .describe('Conditions, by name, whose first time is found.'),
  partitioner: z
    .enum(['metis', 'bisection'])
    .default('metis')
    .describe('How the mesh is divided among the threads.'),
  output: output.prefault({}).describe('What is written. The last state always is.'),
  probes: z
    .record(z.string(), perAxis(z.number()))
    .prefault({})
    .describe('Points whose history is recorded: 1 to 3 coordinates, in m, by name.'),
  lines: z
    .record(z.string(), line)
    .prefault({})
    .describe('Lines that are sampled with each written state, by name.'),
  checkpoint: checkpoint
    .prefault({})
    .describe('How often a run saves its state, or false for never.'),
};

function checkRun(
  settings: { time?: { end: number }; output: { every?: number }; events?: object },
  context: z.RefinementCtx,
): void {
  if (settings.time && settings.time.end / (settings.output.every ?? Infinity) > mostStates) {
    refuse(
      context,
      ['output', 'every'],
      'This would write over 100,000 states. Lengthen the interval.',
    );
  }
  if (settings.events && !settings.time)
    refuse(context, ['events'], 'A steady case has no times. Remove this key, or add "time".');
  if (settings.output.every !== undefined && !settings.time) {
    const message = 'A steady case writes one state. Remove this key, or add "time".';
    refuse(context, ['output', 'every'], message);
  }
}

const cases = {
  conduction: z
    .strictObject({
      version,
      physics: physics.extract(['conduction']).describe('Heat conduction in solids.'),
      mesh,
      ...conductionKeys.shape,
      ...runKeys,
    })
    .superRefine(checkConduction)
    .superRefine(checkRun),
  transport: z
    .strictObject({
      version,
      physics: physics.extract(['transport']).describe('A scalar carried by a given flow.'),
      mesh,
      ...transportKeys.shape,
      ...runKeys,
    })
    .superRefine(checkTransport)
    .superRefine(checkRun),
  staggered: z
    .strictObject({
      version,
      physics: physics.extract(['staggered']).describe('Steady flow on a staggered grid.'),
      mesh,
      ...staggeredKeys.shape,
      ...runKeys,
    })
    .superRefine(checkStaggered)
    .superRefine(checkRun),
  incompressible: z
    .strictObject({
      version,
      physics: physics
        .extract(['incompressible'])
        .describe('The flow of a fluid of constant density.'),
      mesh,
      ...incompressibleKeys.shape,
      ...runKeys,
    })
    .superRefine(checkIncompressible)
    .superRefine(checkRun),
  compressible: z
    .strictObject({
      version,
      physics: physics
        .extract(['compressible'])
        .describe('The flow of one fluid at any Mach number.'),
      mesh,
      ...compressibleKeys.shape,
      ...runKeys,
    })
    .superRefine(checkCompressible)
    .superRefine(checkRun),
  multiphase: z
    .strictObject({
      version,
      physics: physics.extract(['multiphase']).describe('Several phases that share one pressure.'),
      mesh,
      ...multiphaseKeys.shape,
      ...runKeys,
    })
    .superRefine(checkMultiphase)
    .superRefine(checkRun),
} satisfies Record<z.output<typeof physics>, z.ZodObject>;

type Schemas = typeof cases;

/** A case that names no physics may have the keys of any, and so is told just that. */
export function schemaFor(name: unknown): z.ZodObject {
  if (name !== undefined) return cases[name as keyof Schemas];
  const shapes = Object.values(cases).map((schema) => schema.shape);
  return z.strictObject(Object.assign({}, ...shapes, { physics }));
}

/** A validated case with its defaults filled in. It is plain data, and can be sent to a worker. */
export type Case = z.output<Schemas[keyof Schemas]>;

/** A case of conduction, as a user writes it. */
export type CaseInput = z.input<Schemas['conduction']>;
export type AnyCaseInput = z.input<Schemas[keyof Schemas]>;

/** For editors. Rules that span several keys are beyond it. */
export function caseJsonSchema(): object {
  return {
    title: 'Haloflow case',
    ...z.toJSONSchema(z.union(Object.values(cases)), { io: 'input', target: 'draft-7' }),
  };
}
