// What a run costs in figures that noise cannot touch.
import { sum } from 'd3-array';
import type { AnySummary } from '../../run/types.js';
import { slowestBytesOf } from '../slowest-bytes.js';

export type Counts = Readonly<Record<string, number>>;

export interface CountChange {
  readonly benchmark: string;
  readonly count: string;
  /** Undefined on a side that does not have this count. */
  readonly baseline?: number;
  readonly current?: number;
}

/** Early versions keep no accounts, and only a flow has outer iterations. */
type CountedSummary = Pick<AnySummary, 'cells' | 'threads' | 'steps' | 'linearIterations'> &
  Partial<Pick<AnySummary, 'ranks'>> & { readonly iterations?: number };

export function countsOf(summary: CountedSummary): Counts {
  const { cells, threads, steps, iterations, linearIterations, ranks } = summary;
  return {
    cells,
    threads,
    steps,
    ...(iterations !== undefined && { iterations }),
    linearIterations,
    ...(ranks && {
      reductions: ranks[0].counts.reductions, // Every rank takes part in each.
      messages: sum(ranks.map(({ counts }) => counts.messages)),
      haloBytes: sum(ranks.map(({ counts }) => counts.haloBytes)),
      kernelBytes: sum(ranks.map(({ counts }) => counts.kernelBytes)),
      ...(threads > 1 && ranks[0].slowestBytes && { slowestBytes: slowestBytesOf(ranks) }),
      arenaBytes: sum(ranks.map(({ arenaBytes }) => arenaBytes)),
    }),
  };
}

export function countChanges(
  benchmark: string,
  current: Counts = {},
  baseline: Counts = {},
): CountChange[] {
  return Object.keys({ ...current, ...baseline })
    .filter((count) => current[count] !== baseline[count])
    .map((count) => ({ benchmark, count, baseline: baseline[count], current: current[count] }));
}

export const hasRisen = ({ baseline, current }: CountChange): boolean =>
  baseline !== undefined && current !== undefined && current > baseline;
