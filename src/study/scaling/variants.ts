// Several scaling studies side by side: the variants of one, or stored ones from any machines.
import type { LineChart, Series } from '../../report/page.js';
import { NONE, percent, sheetOf, tableOf, threeDigits, type Column } from '../columns.js';
import { setting, type Presentation } from '../presentation.js';
import type { StudyHeading } from '../subject.js';
import type { ScalingStudy } from './measure.js';
import type { Point } from './points.js';

export interface Variant {
  readonly name: string;
  readonly study: ScalingStudy;
}

/** The contents of `variants.json`. */
export interface Variants extends StudyHeading {
  readonly variants: readonly Variant[];
}

export function presentVariants({ case: title, variants }: Variants): Presentation {
  const rows = variants.flatMap(({ name, study }) =>
    study.points.map((point) => ({ name, ...point })),
  );
  type Row = (typeof rows)[number];
  const first = ({ threads }: Row): Point | undefined =>
    variants[0].study.points.find((point) => point.threads === threads);
  const chart = (
    heading: string,
    y: LineChart['y'],
    valueOf: (point: Point, time: 'median' | 'min' | 'max') => number,
  ): LineChart => ({
    kind: 'lines',
    title: heading,
    caption: 'Points are medians, and bars span the repeats.',
    x: { label: 'Threads', scale: 'log2' },
    y,
    series: variants.map(({ name, study: { points } }): Series => {
      const [middle, low, high] = (['median', 'min', 'max'] as const).map((time) =>
        points.map((point) => valueOf(point, time)),
      );
      return {
        name,
        style: 'points',
        x: points.map(({ threads }) => threads),
        y: middle,
        low,
        high,
      };
    }),
  });
  const columns: Column<Row>[] = [
    ['Variant', ({ name }) => name],
    ['Threads', ({ threads, oversubscribed }) => `${threads}${oversubscribed ? '*' : ''}`],
    ['Solve, s', ({ solve }) => threeDigits(solve.median)],
    [
      `Over ${variants[0].name}`,
      (row) =>
        first(row) ? threeDigits(row.solve.median / (first(row)?.solve.median ?? NaN)) : NONE,
    ],
    ['Speed-up', ({ solve }) => threeDigits(solve.speedUp)],
    ['Efficiency', ({ solve }) => percent(solve.efficiency)],
    ['Whole run, s', ({ whole }) => threeDigits(whole.median)],
    ['Iterations', ({ linearIterations }) => String(linearIterations)],
  ];
  return {
    title: `Scaling of ${title}`,
    subtitle: `${variants.map(({ name }) => name).join(' against ')}.`,
    tables: [
      tableOf(
        'Times',
        rows,
        columns,
        rows.some((row) => row.oversubscribed)
          ? 'A star marks more threads than cores.'
          : undefined,
      ),
      ...variants.map(({ name, study }) => ({
        ...setting(study),
        title: `Machine and settings of ${name}`,
      })),
    ],
    charts: {
      'time.svg': chart(
        'Time of the solve',
        { label: 'Time, s', scale: 'log' },
        ({ solve }, time) => solve[time],
      ),
      'speed-up.svg': chart(
        'Speed-up',
        { label: 'Speed-up', scale: 'log2' },
        ({ solve }, time) => (solve.speedUp * solve.median) / solve[time],
      ),
      'efficiency.svg': chart(
        'Efficiency',
        { label: 'Efficiency, %' },
        ({ solve }, time) => (100 * solve.efficiency * solve.median) / solve[time],
      ),
    },
    sheets: {
      'variants.csv': sheetOf(rows, [
        ['variant', ({ name }) => name],
        ...(['threads', 'cells', 'linearIterations'] as const).map((key): Column<Row, number> => [
          key,
          (row) => row[key],
        ]),
        ...(['solve', 'whole'] as const).flatMap((part) =>
          (['median', 'min', 'max', 'speedUp', 'efficiency'] as const).map(
            (key): Column<Row, number> => [`${part}.${key}`, (row) => row[part][key]],
          ),
        ),
      ]),
    },
  };
}
