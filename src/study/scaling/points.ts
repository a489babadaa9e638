// Turns the runs at each thread count into the figures of a scaling study.
import { mean, sum } from 'd3-array';
import type { RankAccount, AnySummary } from '../../run/types.js';
import { ACTIVITIES, type Activity, type Counts } from '../../support/accounts.js';
import { median, medians, spreadOf, type Spread } from '../medians.js';
import { slowestBytesOf } from '../slowest-bytes.js';
import type { Part } from '../survey-program.js';
import type { Limits } from './limits-program.js';

/** All that was measured at one thread count. */
export interface Sample {
  readonly threads: number;
  readonly runs: AnySummary[];
  readonly limits: Limits[];
}

/** The time of one part of a run, against that on the fewest threads. */
export interface Scaling extends Spread {
  /** Each repeat's. */
  readonly seconds: readonly number[];
  /** In cells a second, so that in a weak study it allows for the cells really made. */
  readonly speedUp: number;
  readonly efficiency: number;
  readonly karpFlatt?: number;
}

export interface Point {
  /** Those of all MPI processes, if there are any. */
  readonly threads: number;
  readonly processes?: number;
  /** Whether there are more threads than cores. */
  readonly oversubscribed: boolean;
  readonly cells: number;
  readonly steps: number;
  readonly linearIterations: number;
  readonly outerIterations?: number;
  /** Time stepping, or the steady solve. */
  readonly solve: Scaling;
  readonly whole: Scaling;
  readonly seconds: AnySummary['seconds'];
  /** The mean rank's seconds. */
  readonly activities: Readonly<Record<Activity, number>>;
  /** How far the largest rank's cells, and the busiest one's work, exceed the mean. */
  readonly cellImbalance: number;
  readonly workImbalance: number;
  readonly edgeCut: number;
  /** Halo cells over owned cells. */
  readonly haloCellShare: number;
  /** The share of the solve spent on halos, waiting included. */
  readonly haloTimeShare: number;
  /** Over all ranks, except that a reduction counts once. */
  readonly counts: Counts;
  /** The kernel bytes of the rank that moves most, and of whichever does between each two reductions. A stored study may lack these three. */
  readonly busiestBytes?: number;
  readonly slowestBytes?: number;
  /** The speed-up that those allow, with no cost for messages or waiting. */
  readonly bound?: number;
  /** The kernels' bytes over the solve's time [bytes/s]. */
  readonly bandwidth: number;
  readonly limits: Limits;
  readonly peakMemoryBytes: number;
  readonly parts: readonly Part[];
}

/** The seconds of a solve in which a rank neither waits nor communicates. */
export const workIn = (seconds: Readonly<Record<Activity, number>>): number =>
  seconds.assembly + seconds.product + seconds.preconditioner + seconds.solver;

/**
 * The serial fraction e with which Amdahl's time, e + (1 − e)/p, gives this speed-up from `base`
 * threads to `threads`. From one thread it is (1/S − 1/p) / (1 − 1/p) (Karp and Flatt 1990).
 */
export function karpFlatt(speedUp: number, threads: number, base: number): number {
  return (1 / base - speedUp / threads) / (speedUp * (1 - 1 / threads) - (1 - 1 / base));
}

function scalingOf(sample: Sample, base: Sample, part: 'solve' | 'total'): Scaling {
  const times = ({ runs }: Sample): number[] => runs.map((run) => run.seconds[part]);
  const rate = (of: Sample): number => of.runs[0].cells / median(times(of));
  const speedUp = rate(sample) / rate(base);
  return {
    ...spreadOf(times(sample)),
    seconds: times(sample),
    speedUp,
    efficiency: (speedUp * base.threads) / sample.threads,
    karpFlatt: sample === base ? undefined : karpFlatt(speedUp, sample.threads, base.threads),
  };
}

const excess = (values: readonly number[]): number =>
  Math.max(...values) / (mean(values) ?? NaN) - 1;

/** The one or two runs that make the median, whose parts therefore add up to it. */
function middleRuns(runs: readonly AnySummary[]): AnySummary[] {
  const sorted = runs.toSorted((a, b) => a.seconds.solve - b.seconds.solve);
  return sorted.slice(Math.floor((runs.length - 1) / 2), Math.floor(runs.length / 2) + 1);
}

function meanActivities(runs: readonly AnySummary[]): Point['activities'] {
  const ranks = runs.flatMap((run) => run.ranks);
  const means = ACTIVITIES.map((name) => [name, mean(ranks.map(({ seconds }) => seconds[name]))]);
  return Object.fromEntries(means) as Point['activities'];
}

function pointOf(sample: Sample, base: Sample, cores: number): Point {
  const { threads, runs } = sample;
  const { cells, steps, linearIterations, ranks } = runs[0];
  const total = (figure: (rank: RankAccount) => number): number => sum(ranks.map(figure));
  const solve = scalingOf(sample, base, 'solve');
  const activities = meanActivities(middleRuns(runs));
  const counts = {
    reductions: ranks[0].counts.reductions,
    messages: total((rank) => rank.counts.messages),
    haloBytes: total((rank) => rank.counts.haloBytes),
    kernelBytes: total((rank) => rank.counts.kernelBytes),
  };
  const slowestBytes = slowestBytesOf(ranks);
  return {
    threads,
    processes: runs[0].processes,
    oversubscribed: threads > cores * (sample.limits[0].machines || 1),
    cells,
    steps,
    linearIterations,
    outerIterations: Reflect.get(runs[0], 'iterations') as number | undefined,
    solve,
    whole: scalingOf(sample, base, 'total'),
    seconds: medians(runs.map((run) => run.seconds)),
    activities,
    cellImbalance: excess(ranks.map((rank) => rank.cells)),
    workImbalance: median(runs.map((run) => excess(run.ranks.map((rank) => workIn(rank.seconds))))),
    edgeCut: total((rank) => rank.cutFaces) / 2,
    haloCellShare: total((rank) => rank.haloCells) / cells,
    haloTimeShare: (activities.halo + activities.haloWait) / solve.median,
    counts,
    busiestBytes: Math.max(...ranks.map((rank) => rank.counts.kernelBytes)),
    slowestBytes,
    bound: (cells / slowestBytes) * (slowestBytesOf(base.runs[0].ranks) / base.runs[0].cells),
    bandwidth: counts.kernelBytes / solve.median,
    limits: medians(sample.limits),
    peakMemoryBytes: median(runs.map((run) => run.peakMemoryBytes)),
    parts: ranks.map(({ cells, haloCells, neighbours }) => ({ cells, haloCells, neighbours })),
  };
}

/** The first sample is the one that the others are measured against. */
export const pointsOf = (samples: readonly Sample[], cores: number): Point[] =>
  samples.map((sample) => pointOf(sample, samples[0], cores));
