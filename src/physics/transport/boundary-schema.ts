import * as z from 'zod';
import { quantity } from '../settings.js';

/** A value that is given cannot depend on the one being found. */
const given = quantity({ isGiven: true });

/** The condition on one patch for a scalar that a flow carries. `scalarCondition` builds it. */
export const scalarBoundary = z.union([
  z.strictObject({ value: given.describe('The value of the scalar on the patch.') }),
  z.strictObject({ flux: quantity().describe('What diffuses in through unit area of the patch.') }),
  z.strictObject({
    backflow: given.describe('An outlet: the value that any flow which enters brings with it.'),
  }),
  z.enum(['zeroGradient', 'symmetry']).describe('Nothing diffuses through the patch.'),
]);

export type ScalarBoundarySetting = z.output<typeof scalarBoundary>;
