// The stored results of a run of benchmarks.
import * as z from 'zod';
import { readTextFile } from '../../case/read-file.js';
import { InputError } from '../../support/errors.js';
import { answerSchema } from './answers.js';

export const countsSchema = z.record(z.string(), z.number());

const resultsSchema = z.object({
  version: z.literal(1),
  /** What was timed, such as a version or a commit. */
  label: z.string(),
  date: z.string(),
  haloflow: z.object({ version: z.string(), commit: z.string().optional() }).optional(),
  /** All of `describeMachine` is stored. This is what a comparison reads. */
  machine: z.object({
    processor: z.string(),
    usableCores: z.number(),
    system: z.string(),
    node: z.string(),
  }),
  set: z.array(z.string()).readonly(),
  yardstickSeconds: z.number().positive(),
  benchmarks: z.array(
    z.object({
      name: z.string(),
      /** One for each round. */
      seconds: z.array(z.number().positive()).min(1),
      counts: countsSchema.optional(),
      answer: answerSchema.optional(),
    }),
  ),
});

export type Results = z.infer<typeof resultsSchema>;

/** Reads a JSON file whose format has the version 1. `remedy` says how to make a new one. */
export function readBaseline<Contents>(
  path: string,
  schema: z.ZodType<Contents>,
  remedy: string,
): Contents {
  const text = readTextFile(path, 'baseline');
  const refusal = (cause: string): InputError =>
    new InputError(`${path}: This is not a baseline (${cause}). ${remedy}`);
  let data: { version?: unknown } | null;
  try {
    data = JSON.parse(text) as typeof data;
  } catch {
    throw refusal('it is not JSON');
  }
  if (typeof data?.version === 'number' && data.version > 1) {
    throw new InputError(
      `${path}: The baseline has format ${data.version}, and this Haloflow reads format 1. Upgrade Haloflow.`,
    );
  }
  const parsed = schema.safeParse(data);
  if (parsed.success) return parsed.data;
  throw refusal(`"${parsed.error.issues[0].path.join('.') || 'version'}" is missing or wrong`);
}

export const readResults = (path: string): Results =>
  readBaseline(path, resultsSchema, 'Make one with --save.');
