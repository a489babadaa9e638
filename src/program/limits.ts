import * as z from 'zod';
import { validate } from '../case/validate.js';

const limits = z.strictObject({
  tolerance: z.number().gt(0).lt(1).default(1e-8),
  maxIterations: z.int().min(1).default(1000),
});
const withRate = limits.extend({ rate: z.number().min(0).default(0) });

export const limitsOf = (given: unknown): z.output<typeof limits> => validate(limits, given, []);
export const limitsAndRateOf = (given: unknown): z.output<typeof withRate> =>
  validate(withRate, given, []);
