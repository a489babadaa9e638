import { z } from 'zod';
import { checkConduction, conductionKeys } from '../physics/conduction/schema.js';
import { refuse } from '../physics/settings.js';
import { mesh, perAxis } from './mesh-schema.js';

const formatVersion = 1;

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

const physics = z.enum(['conduction']).describe('The equations to solve: conduction.');

const output = z.strictObject({
  every: z.number().positive().optional().describe('The interval between written states, in s.'),
});

/** The keys that decide what the others mean, and so are checked before them. */
export const leadingKeys = { version, physics: physics.optional() };

export const caseSchema = z
  .strictObject({
    version,
    physics,
    mesh,
    ...conductionKeys.shape,
    partitioner: z
      .enum(['metis', 'bisection'])
      .default('metis')
      .describe('How the mesh is divided among the threads.'),
    output: output.prefault({}).describe('What is written. The last state always is.'),
    probes: z
      .record(z.string(), perAxis(z.number()))
      .prefault({})
      .describe('Points whose history is recorded: 1 to 3 coordinates, in m, by name.'),
  })
  .superRefine((settings, context) => {
    checkConduction(settings, context);
    if (settings.output.every !== undefined && !settings.time) {
      const message = 'A steady case writes one state. Remove this key, or add "time".';
      refuse(context, ['output', 'every'], message);
    }
  });

/** A validated case with its defaults filled in. It is plain data, and can be sent to a worker. */
export type Case = z.output<typeof caseSchema>;

/** A case as a user writes it. */
export type CaseInput = z.input<typeof caseSchema>;
