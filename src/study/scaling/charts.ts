import type { Axis, BarChart, Chart, LineChart, Series } from '../../report/page.js';
import type { Activity } from '../../support/accounts.js';
import type { ScalingStudy } from './measure.js';
import type { Point } from './points.js';
import type { Projection } from './projection.js';
import { solveName, threadLabel } from './tables.js';

const THREADS: Axis = { label: 'Threads', scale: 'log2' };
const SPREAD = 'Points are medians, and bars span the repeats.';

const SOLVE_ACTIVITIES: readonly (readonly [Activity, string])[] = [
  ['assembly', 'Assembly'],
  ['product', 'Sparse product'],
  ['preconditioner', 'Preconditioner'],
  ['solver', 'Vector work'],
  ['halo', 'Halo copies'],
  ['haloWait', 'Halo wait'],
  ['reductionWait', 'Reduction wait'],
];

/** A figure that goes as the inverse of the time, for the solve and for the whole run. */
function measured(study: ScalingStudy, figure: 'speedUp' | 'efficiency', unit: number): Series[] {
  const { points } = study;
  return (['solve', 'whole'] as const).map((part, colour) => {
    const at = (time: 'median' | 'min' | 'max'): number[] =>
      points.map((point) => (unit * point[part][figure] * point[part].median) / point[part][time]);
    const name = part === 'solve' ? solveName(study) : 'Whole run';
    const x = points.map(({ threads }) => threads);
    return { name, x, y: at('median'), low: at('max'), high: at('min'), style: 'points', colour };
  });
}

/** Marks the points with more threads than cores. */
function crowded({ points }: ScalingStudy, height: (point: Point) => number): Series[] {
  const marked = points.filter((point) => point.oversubscribed);
  if (marked.length === 0) return [];
  const [x, y] = [marked.map(({ threads }) => threads), marked.map(height)];
  return [{ name: 'More threads than cores', x, y, style: 'markers', colour: 'ink' }];
}

function ideal(x: readonly number[], y: (threads: number) => number): Series {
  return { name: 'Ideal', x, y: x.map(y), style: 'guide', colour: 'ink' };
}

function efficiencyAxis(series: readonly Series[]): Axis {
  const highest = Math.max(...series.flatMap(({ y, high }) => high ?? y));
  return { label: 'Efficiency, %', range: [0, 10 * Math.ceil(highest / 10 + 0.1)] };
}

function efficiencyChart(study: ScalingStudy, x: readonly number[]): LineChart {
  const series = [
    ...measured(study, 'efficiency', 100),
    ideal(x, () => 100),
    ...crowded(study, ({ solve }) => 100 * solve.efficiency),
  ];
  const y = efficiencyAxis(series);
  return { kind: 'lines', title: 'Efficiency', caption: SPREAD, x: THREADS, y, series };
}

function projectionChart(study: ScalingStudy, { forecasts }: Projection): LineChart {
  const points = study.points.filter((point) => !point.oversubscribed);
  const x = forecasts.map(({ cores }) => cores);
  const style = x.length > 1 ? 'guide' : 'markers';
  const projected = (name: string, shares: number[], colour: number): Series => {
    return { name: `${name}, projected`, x, y: shares.map((share) => 100 * share), style, colour };
  };
  const series = [
    ...measured({ ...study, points }, 'efficiency', 100),
    projected(
      solveName(study),
      forecasts.map(({ efficiency }) => efficiency),
      0,
    ),
    projected(
      'Whole run',
      forecasts.map(({ wholeEfficiency }) => wholeEfficiency),
      1,
    ),
  ];
  return {
    kind: 'lines',
    title: 'Projected efficiency',
    caption: 'What is projected comes from a model, and was not measured.',
    x: { ...THREADS, label: 'Cores' },
    y: efficiencyAxis(series),
    series,
  };
}

function activityChart({ points }: ScalingStudy): BarChart {
  const cost = (point: Point, activity: Activity): number =>
    (1e6 * point.activities[activity] * point.threads) / point.cells;
  return {
    kind: 'bars',
    title: 'Where the time goes',
    caption:
      'Summed over the threads. With perfect scaling, all bars would be alike. A star marks more threads than cores.',
    categoryLabel: 'Threads',
    valueLabel: 'Thread time for each cell, µs',
    categories: points.map(threadLabel),
    parts: SOLVE_ACTIVITIES.map(([activity, name]) => ({
      name,
      values: points.map((point) => cost(point, activity)),
    })),
  };
}

function bandwidthChart(study: ScalingStudy, x: readonly number[]): LineChart {
  const solve = study.points.map(({ bandwidth }) => bandwidth / 1e9);
  const triad = study.points.map(({ limits }) => limits.memoryRate / 1e9);
  return {
    kind: 'lines',
    title: 'Memory bandwidth',
    caption: 'The bytes that kernels went through, against a triad on as many threads.',
    x: THREADS,
    y: { label: 'Bandwidth, GB/s', range: [0, 1.1 * Math.max(...solve, ...triad)] },
    series: [
      { name: solveName(study), x, y: solve, style: 'points' },
      { name: 'Triad', x, y: triad, style: 'points', colour: 2 },
      ...crowded(study, ({ bandwidth }) => bandwidth / 1e9),
    ],
  };
}

/** By the name of each one's file. */
export function scalingCharts(study: ScalingStudy): Record<string, Chart> {
  const x = study.points.map(({ threads }) => threads);
  const title = study.mode === 'weak' ? 'Scaled speed-up' : 'Speed-up';
  const series = [
    ...measured(study, 'speedUp', 1),
    ideal(x, (threads) => threads / x[0]),
    ...crowded(study, ({ solve }) => solve.speedUp),
  ];
  const y: Axis = { label: title, scale: 'log2' };
  return {
    'speed-up.svg': { kind: 'lines', title, caption: SPREAD, x: THREADS, y, series },
    'efficiency.svg': efficiencyChart(study, x),
    'time.svg': activityChart(study),
    'bandwidth.svg': bandwidthChart(study, x),
    ...(study.projection && { 'projection.svg': projectionChart(study, study.projection) }),
  };
}
