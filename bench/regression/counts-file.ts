// The committed counts, by the title of their run.
import { join } from 'node:path';
import { z } from 'zod';
import type { Counts } from '../../src/study/regression/counts.js';
import { countsSchema, readBaseline } from '../../src/study/regression/results.js';
import { writeJsonAtomically } from '../../src/support/files.js';
import { CHECKOUT } from './revision.js';

export const COUNTS_FILE = join(CHECKOUT, 'bench', 'regression', 'counts.json');
export const HOW_TO_ACCEPT = 'run "npm run bench:counts -- --accept" and commit the file.';

const schema = z.object({ version: z.literal(1), cases: z.record(z.string(), countsSchema) });

export const readCounts = (): Record<string, Counts> =>
  readBaseline(COUNTS_FILE, schema, `To make one, ${HOW_TO_ACCEPT}`).cases;

export const writeCounts = (cases: Record<string, Counts>): void =>
  writeJsonAtomically(COUNTS_FILE, { version: 1, cases });
