// What a benchmark solved and what it found, without which its time means nothing.
import { z } from 'zod';
import { meshFingerprintOf } from '../../case/fingerprint.js';
import type { LoadedCase } from '../../case/load.js';
import type { AnySummary } from '../../run/types.js';
import { formatNumber } from '../../support/format.js';
import { answersOf, noiseLevels } from '../quantities.js';

export const answerSchema = z.object({
  /** A checksum of the mesh's settings and file. */
  mesh: z.number(),
  quantities: z.array(z.object({ name: z.string(), kind: z.string(), value: z.number() })),
  settings: z.unknown().optional(),
});
export type Answer = z.infer<typeof answerSchema>;

export const answerOf = (loaded: LoadedCase, summary: AnySummary): Answer => ({
  mesh: meshFingerprintOf(loaded),
  quantities: answersOf(summary).filter(({ value }) => Number.isFinite(value)),
  settings: summary.settings,
});

/** Names the result that has moved most, if any has by more than `tolerance` of the largest of its kind. */
export function describeDrift(now: Answer, then: Answer, tolerance: number): string | undefined {
  const levels = noiseLevels(then.quantities, tolerance);
  const present = new Map(now.quantities.map(({ name, value }) => [name, value]));
  const drifts = then.quantities.map(({ name, kind, value }) => {
    const change = Math.abs((present.get(name) ?? Infinity) - value);
    return { name, value, excess: change && change / (levels.get(kind) ?? 0) };
  });
  const [worst] = drifts.filter(({ excess }) => excess > 1).sort((a, b) => b.excess - a.excess);
  if (!worst) return undefined;
  const found = present.get(worst.name);
  return `${worst.name} was ${formatNumber(worst.value, 7)}, and is ${found === undefined ? 'missing' : formatNumber(found, 7)}`;
}
