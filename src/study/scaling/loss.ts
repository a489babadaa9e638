// Where the efficiency that is missing went, and how much of it the machine accounts for.
import { sum } from 'd3-array';
import { workIn, type Point } from './points.js';

/** Shares of the solve's time. The first five add up to 1 − efficiency. */
export interface Loss {
  readonly threads: number;
  /** More bytes through the kernels for each cell, at their old speed. */
  readonly iterations: number;
  readonly waiting: number;
  readonly halos: number;
  /** The same bytes at a lower speed. */
  readonly kernels: number;
  /** Probes and progress at each step. */
  readonly other: number;
  /** The parts of `kernels` that the triads predict: from shared memory, and from slower cores. */
  readonly fromBandwidth: number;
  readonly fromCores: number;
  /** The part of `waiting` that ranks with equal work also have. Not in every stored study. */
  readonly fromUnevenness?: number;
}

/** The share of the kernels' time that their bytes would take at the triad's rate. */
export function memoryShare({ counts, limits, activities }: Point): number {
  return Math.min(1, counts.kernelBytes / limits.memoryRate / workIn(activities));
}

/** The bytes that the kernels go through for each cell, against the base's. */
export const workGrowth = (point: Point, base: Point): number =>
  point.counts.kernelBytes / point.cells / (base.counts.kernelBytes / base.cells);

const idleSeconds = ({ limits, solve }: Point): number => limits.idleShare * solve.median;

export function lossOf(point: Point, base: Point): Loss {
  const { threads, activities: now, solve } = point;
  const { activities: before } = base;
  // What a second on the base's threads would become if scaling were perfect.
  const ideal = (point.cells / base.cells) * (base.threads / threads);
  const lost = (after: number, atBase: number): number => (after - ideal * atBase) / solve.median;

  const grownWork = workGrowth(point, base) * workIn(before);
  const iterations = lost(ideal * grownWork, workIn(before));
  const kernels = lost(workIn(now), grownWork);
  const waiting = lost(now.haloWait + now.reductionWait, before.haloWait + before.reductionWait);
  const halos = lost(now.halo, before.halo);
  const other = 1 - solve.efficiency - iterations - kernels - waiting - halos;

  const slowdown = (rate: 'memoryRate' | 'cacheRate'): number =>
    Math.max(1, base.limits[rate] / base.threads / (point.limits[rate] / threads));
  const delays = [
    slowdown('cacheRate') - 1,
    memoryShare(base) * Math.max(0, slowdown('memoryRate') - slowdown('cacheRate')),
  ];
  const predicted = delays.map((delay) => (delay * ideal * grownWork) / solve.median);
  // A triad is hit harder than most kernels, so the two may predict more than was lost.
  const borneOut = kernels > 0 ? Math.min(1, kernels / sum(predicted)) : 0;
  const [fromCores, fromBandwidth] = predicted.map((share) => borneOut * share);
  const idle = lost(idleSeconds(point), idleSeconds(base));
  const fromUnevenness = Math.max(0, Math.min(waiting, idle));
  const parts = { iterations, waiting, halos, kernels, other };
  return { threads, ...parts, fromBandwidth, fromCores, fromUnevenness };
}
