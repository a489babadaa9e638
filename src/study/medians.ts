// Summaries of repeated measurements. They go by rank, since timings have long tails.
import { median as medianOrNothing } from 'd3-array';

export const median = (values: readonly number[]): number => medianOrNothing(values) ?? NaN;

export interface Spread {
  readonly median: number;
  readonly min: number;
  readonly max: number;
}

export function spreadOf(values: readonly number[]): Spread {
  return { median: median(values), min: Math.min(...values), max: Math.max(...values) };
}

/** The median of each figure over repeated runs. */
export function medians<Figure extends string>(
  runs: readonly Readonly<Record<Figure, number>>[],
): Record<Figure, number> {
  const result: Record<Figure, number> = { ...runs[0] };
  for (const figure in result) result[figure] = median(runs.map((run) => run[figure]));
  return result;
}
