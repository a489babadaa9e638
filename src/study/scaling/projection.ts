// A model of a run on more cores than are at hand. docs/scaling.md gives it in symbols.
import { sum } from 'd3-array';
import { FAN_IN } from '../../parallel/reduction.js';
import type { Division, Part } from '../survey-program.js';
import { memoryShare, workGrowth } from './loss.js';
import { workIn, type Point } from './points.js';

/** What the model takes from the measurements, whatever the core count. */
export interface Costs {
  /** One core's work on one cell, over the whole solve. */
  readonly cellSeconds: number;
  /** The share of that which waits on memory, when a core has `fullRate` [bytes/s]. */
  readonly memoryShare: number;
  readonly fullRate: number;
  /** A core's bandwidth with the most cores measured at work [bytes/s]. */
  readonly sharedRate: number;
  readonly messageSeconds: number;
  readonly byteSeconds: number;
  /** For each child that a reduction combines on its way up the tree. */
  readonly childSeconds: number;
}

export interface Forecast {
  readonly cores: number;
  /** The measured thread count whose iterations, messages and reductions were used. */
  readonly countsFrom: number;
  readonly slowest: Part;
  /** The slowest rank's. */
  readonly seconds: Readonly<Record<'work' | 'halos' | 'reductions' | 'solve' | 'whole', number>>;
  readonly efficiency: number;
  readonly wholeEfficiency: number;
}

export interface Projection {
  readonly costs: Costs;
  /** The target machine's, if the user gave it [bytes/s]. */
  readonly totalBandwidth?: number;
  /** Whether every thread had a core when the costs were measured. */
  readonly hadOwnCores: boolean;
  /** The model at a thread count that was measured, as a check on it. */
  readonly check: { readonly threads: number; readonly model: number; readonly measured: number };
  readonly forecasts: readonly Forecast[];
}

/** The children combined on the longest way from a leaf of the reduction tree to its root. */
function childrenOnPath(ranks: number): number {
  return ranks === 1 ? 0 : Math.min(FAN_IN, ranks) + childrenOnPath(Math.ceil(ranks / FAN_IN));
}

function costsOf(base: Point, widest: Point): Costs {
  const { threads, limits } = widest;
  return {
    cellSeconds: (workIn(base.activities) * base.threads) / base.cells,
    memoryShare: memoryShare(base),
    fullRate: base.limits.memoryRate / base.threads,
    sharedRate: limits.memoryRate / threads,
    messageSeconds: limits.messageSeconds,
    byteSeconds: limits.byteSeconds,
    childSeconds: limits.reductionSeconds / childrenOnPath(threads),
  };
}

function forecast(
  [base, ...others]: readonly Point[],
  costs: Costs,
  { parts, seconds: partitioning }: Division,
  totalBandwidth?: number,
): Forecast {
  const cores = parts.length;
  // Counts are free of timing, so a run with more threads than cores serves as well as any.
  const nearest = others.findLast(({ threads }) => threads <= cores) ?? others[0];
  const { messages, haloBytes, reductions: reductionCount } = nearest.counts;
  const each = (figure: keyof Part): number => sum(nearest.parts.map((part) => part[figure])) || 1;
  const neighbourSeconds = (costs.messageSeconds * messages) / each('neighbours');
  const haloCellSeconds = (costs.byteSeconds * haloBytes) / each('haloCells');

  const rate = totalBandwidth ? totalBandwidth / cores : costs.sharedRate;
  const starvation = 1 + costs.memoryShare * Math.max(0, costs.fullRate / rate - 1);
  const cellSeconds = costs.cellSeconds * workGrowth(nearest, base) * starvation;

  // What the slowest rank moves beyond its cells' share, such as the coarsest levels, does not shrink.
  const bytesACell = nearest.counts.kernelBytes / nearest.cells;
  const largest = Math.max(...nearest.parts.map((part) => part.cells));
  const unshared = Math.max(0, (nearest.slowestBytes ?? 0) / bytesACell - largest);

  const ranks = parts.map((part) => ({
    part,
    work: (part.cells + unshared) * cellSeconds,
    halos: part.neighbours * neighbourSeconds + part.haloCells * haloCellSeconds,
  }));
  const { part, work, halos } = ranks.reduce((a, b) =>
    b.work + b.halos > a.work + a.halos ? b : a,
  );
  const reductions = reductionCount * childrenOnPath(cores) * costs.childSeconds;
  // What else a step does, such as reading probes, is done by every rank and does not shrink.
  const solve = work + halos + reductions + overheadOf(base);

  const share = base.threads / cores;
  const { serial, setup, write } = base.seconds;
  const whole = serial + partitioning + (setup - serial) * share + solve + write;
  return {
    cores,
    countsFrom: nearest.threads,
    slowest: part,
    seconds: { work, halos, reductions, solve, whole },
    efficiency: (base.solve.median * share) / solve,
    wholeEfficiency: (base.whole.median * share) / whole,
  };
}

function overheadOf({ solve, activities }: Point): number {
  const { halo, haloWait, reductionWait } = activities;
  return Math.max(0, solve.median - workIn(activities) - halo - haloWait - reductionWait);
}

/** `points` are those of a strong study, and `divisions` are of its mesh. */
export function project(
  points: readonly Point[],
  divisions: readonly Division[],
  totalBandwidth?: number,
): Projection {
  const [base, ...others] = points;
  const widest = others.findLast((point) => !point.oversubscribed) ?? others[0];
  const costs = costsOf(base, widest);
  const model = forecast(points, costs, { parts: widest.parts, seconds: 0 }).efficiency;
  return {
    costs,
    totalBandwidth,
    hadOwnCores: !widest.oversubscribed,
    check: { threads: widest.threads, model, measured: widest.solve.efficiency },
    forecasts: divisions.map((division) => forecast(points, costs, division, totalBandwidth)),
  };
}
