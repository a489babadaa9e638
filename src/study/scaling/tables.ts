// A scaling study in tables and words.
import type { Facts, Table } from '../../report/page.js';
import { formatBytes, formatCount, formatNumber, plural } from '../../support/format.js';
import { gigabytes, NONE, percent, tableOf, threeDigits, type Column } from '../columns.js';
import type { Agreement } from './agreement.js';
import type { Loss } from './loss.js';
import type { ScalingStudy } from './measure.js';
import type { Point } from './points.js';

/** An efficiency below this is explained. */
const GOOD_EFFICIENCY = 0.9;
/** A core cannot be so much faster for having company, unless other load came and went. */
const IMPLAUSIBLE_GAIN = 1.15;

/** A star marks more threads than cores. */
export const threadLabel = ({ threads, oversubscribed }: Point): string =>
  `${threads}${oversubscribed ? '*' : ''}`;

const threads: Column<Point> = ['Threads', threadLabel];
const ranks: Column<Point> = ['Ranks', (point) => String(point.processes)];

export const solveName = ({ points }: ScalingStudy): string =>
  points[0].steps > 0 ? 'Time stepping' : 'Steady solve';

function timeTable(study: ScalingStudy, part: 'solve' | 'whole'): Table {
  const { points, machine } = study;
  const crowded = `* More threads than the ${plural(machine.usableCores, 'usable core')}: these times say nothing of scaling.`;
  return tableOf(
    part === 'solve' ? solveName(study) : 'Whole run',
    points,
    [
      ...(points[0].processes ? [ranks] : []),
      threads,
      ['Cells', (point) => formatCount(point.cells)],
      ['Median, s', (point) => threeDigits(point[part].median)],
      ['Range, s', (point) => `${threeDigits(point[part].min)} to ${threeDigits(point[part].max)}`],
      ['Speed-up', (point) => point[part].speedUp.toFixed(2)],
      ['Efficiency', (point) => percent(point[part].efficiency)],
      ['Karp-Flatt', (point) => point[part].karpFlatt?.toFixed(3) ?? NONE],
    ],
    points.some((point) => point.oversubscribed) ? crowded : undefined,
  );
}

function workTable({ points }: ScalingStudy): Table {
  const outer: Column<Point> = ['Outer', (point) => formatCount(point.outerIterations ?? 0)];
  return tableOf('Work and partition', points, [
    threads,
    ...(points[0].outerIterations === undefined ? [] : [outer]),
    ['Iterations', (point) => formatCount(point.linearIterations)],
    ['Cell imbalance', (point) => percent(point.cellImbalance)],
    ['Work imbalance', (point) => percent(point.workImbalance)],
    ['Edge cut', (point) => formatCount(point.edgeCut)],
    ['Halo cells', (point) => percent(point.haloCellShare)],
    ['Halo time', (point) => percent(point.haloTimeShare)],
  ]);
}

function boundTable({ points }: ScalingStudy): Table {
  return tableOf(
    'Bound on speed-up',
    points,
    [
      threads,
      ['Mean rank', (point) => formatBytes(point.counts.kernelBytes / point.threads)],
      ['Busiest rank', (point) => formatBytes(point.busiestBytes ?? NaN)],
      ['Slowest', (point) => formatBytes(point.slowestBytes ?? NaN)],
      ['Bound', (point) => (point.bound ?? NaN).toFixed(1)],
    ],
    'Bytes through the kernels, which do not depend on the machine. The slowest are those of whichever rank moves most between each two reductions. The bound leaves out latency and caches.',
  );
}

function memoryTable({ points }: ScalingStudy): Table {
  const gain = (point: Point, rate: 'memoryRate' | 'cacheRate'): string =>
    (point.limits[rate] / points[0].limits[rate]).toFixed(2);
  const isCached = points.some(({ bandwidth, limits }) => bandwidth > limits.memoryRate);
  return tableOf(
    'Memory',
    points,
    [
      threads,
      ['Peak', (point) => formatBytes(point.peakMemoryBytes)],
      ['Solve, GB/s', (point) => gigabytes(point.bandwidth)],
      ['Triad, GB/s', (point) => gigabytes(point.limits.memoryRate)],
      ['Share of triad', (point) => percent(point.bandwidth / point.limits.memoryRate)],
      ['Triad gain', (point) => gain(point, 'memoryRate')],
      ['In-cache gain', (point) => gain(point, 'cacheRate')],
    ],
    'The gains are the speed-ups of a triad in memory and of one in cache: what the machine itself gets from the threads.' +
      (isCached ? ' A share above 100% means that caches serve part of the solve.' : ''),
  );
}

const coreRate = ({ limits, threads }: Point): number => limits.cacheRate / threads;

function verdictOn(point: Point, base: Point, loss: Loss): string {
  const { efficiency } = point.solve;
  if (point.oversubscribed) return 'too few cores';
  if (coreRate(point) > IMPLAUSIBLE_GAIN * coreRate(base)) return 'too busy a machine to tell';
  if (efficiency + loss.fromBandwidth >= GOOD_EFFICIENCY) return 'bandwidth explains it';
  const machine = loss.fromBandwidth + loss.fromCores;
  const { fromUnevenness = 0 } = loss;
  if (efficiency + machine + fromUnevenness < GOOD_EFFICIENCY)
    return 'bandwidth does not explain it';
  const cores = efficiency + machine < GOOD_EFFICIENCY ? 'uneven cores' : 'slower cores';
  return loss.fromBandwidth > 0.01 ? `bandwidth and ${cores}` : `${cores}, not bandwidth`;
}

function lossTables({ points, losses }: ScalingStudy): Table[] {
  const poor = losses
    .map((loss, k) => ({ ...points[k + 1], loss }))
    .filter(({ solve }) => solve.efficiency < GOOD_EFFICIENCY);
  if (poor.length === 0) return [];
  const share = (heading: string, part: keyof Loss): Column<{ loss: Loss }> => [
    heading,
    ({ loss: { [part]: value } }) => (value === undefined ? NONE : percent(value)),
  ];
  const lost: Column<Point> = ['Lost', ({ solve }) => percent(1 - solve.efficiency)];
  return [
    tableOf('Where efficiency is lost', poor, [
      threads,
      lost,
      share('More iterations', 'iterations'),
      share('Waiting', 'waiting'),
      share('Halos', 'halos'),
      share('Slower kernels', 'kernels'),
      share('Other', 'other'),
    ]),
    tableOf(
      'How much the machine explains',
      poor,
      [
        threads,
        lost,
        share('Shared bandwidth', 'fromBandwidth'),
        share('Slower cores', 'fromCores'),
        share('Uneven cores', 'fromUnevenness'),
        ['Verdict', (point) => verdictOn(point, points[0], point.loss)],
      ],
      'The first two are the parts of the slower kernels that the two triads predict. The third is the part of the waiting that threads with equal work also have. A cause explains the loss if its part and the efficiency add up to 90%.',
    ),
  ];
}

function answerFacts({ quantities, limit, cleared, faults }: Agreement, repeats: number): Facts {
  const across =
    limit === undefined
      ? 'not compared, since their meshes differ'
      : `agree to ${formatNumber(limit, 2)} of the largest value of each kind`;
  const exception = `; on ${cleared.join(', ')} only with a tighter solve, so the solver's tolerance is the cause`;
  const rows: [string, string][] = [
    ['repeats', repeats > 1 ? 'the same, bit for bit' : 'not compared, since there is only one'],
    ['thread counts', across + (cleared.length > 0 ? exception : '')],
  ];
  return {
    kind: 'facts',
    title: 'Answers',
    rows: [
      ['compared', `${plural(quantities, 'number')} from each run`],
      ...(faults.length > 0 ? faults.map((fault) => ['DIFFERENT', fault] as const) : rows),
    ],
  };
}

export function scalingTables(study: ScalingStudy): (Table | Facts)[] {
  return [
    timeTable(study, 'solve'),
    timeTable(study, 'whole'),
    workTable(study),
    ...(study.points[0].bound ? [boundTable(study)] : []),
    memoryTable(study),
    ...lossTables(study),
    answerFacts(study.agreement, study.repeats),
  ];
}
