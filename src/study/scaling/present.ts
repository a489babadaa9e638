import { plural } from '../../support/format.js';
import { sheetOf, type Column, type Sheet } from '../columns.js';
import { setting, type Presentation } from '../presentation.js';
import { scalingCharts } from './charts.js';
import type { ScalingStudy } from './measure.js';
import type { Point } from './points.js';
import { projectionTables } from './projection-tables.js';
import type { Projection } from './projection.js';
import { scalingTables } from './tables.js';

function pointSheet(points: readonly Point[]): Sheet {
  type Figure = Column<Point, number | undefined>;
  const times = (['solve', 'whole'] as const).flatMap((part) =>
    (['median', 'min', 'max', 'speedUp', 'efficiency', 'karpFlatt'] as const).map((key): Figure => [
      `${part}.${key}`,
      (point) => point[part][key],
    ]),
  );
  const plain = (...keys: NumberKey[]): Figure[] => keys.map((key) => [key, (point) => point[key]]);
  return sheetOf(points, [
    ...plain('threads', 'cells'),
    ['oversubscribed', (point) => Number(point.oversubscribed)],
    ...times,
    ...plain('steps', 'linearIterations', 'outerIterations', 'cellImbalance', 'workImbalance'),
    ...plain('edgeCut', 'haloCellShare', 'haloTimeShare', 'peakMemoryBytes', 'bandwidth'),
    ['limits.memoryRate', ({ limits }) => limits.memoryRate],
    ['limits.cacheRate', ({ limits }) => limits.cacheRate],
    ...(points[0].processes ? plain('processes') : []),
    ['limits.idleShare', ({ limits }) => limits.idleShare],
  ]);
}

type NumberKey = {
  [Key in keyof Point]-?: Point[Key] extends number | undefined ? Key : never;
}[keyof Point];

function projectionSheet({ forecasts }: Projection): Sheet {
  return sheetOf(forecasts, [
    ['cores', ({ cores }) => cores],
    ['cells', ({ slowest }) => slowest.cells],
    ['haloCells', ({ slowest }) => slowest.haloCells],
    ['neighbours', ({ slowest }) => slowest.neighbours],
    ['projectedSolveSeconds', ({ seconds }) => seconds.solve],
    ['projectedEfficiency', ({ efficiency }) => efficiency],
    ['projectedWholeEfficiency', ({ wholeEfficiency }) => wholeEfficiency],
  ]);
}

export function presentScaling(study: ScalingStudy): Presentation {
  const { mode, repeats, pin, points, projection } = study;
  const rounds = `${plural(repeats, 'interleaved repeat')} after a warm-up${pin ? ', with --pin' : ''}.`;
  const weak = ' Speed-ups compare cells a second, which allows for the rounding of cell counts.';
  return {
    title: `${mode === 'weak' ? 'Weak' : 'Strong'} scaling of ${study.case}`,
    subtitle: rounds + (mode === 'weak' ? weak : ''),
    tables: [
      ...scalingTables(study),
      ...(projection ? projectionTables(projection) : []),
      setting(study),
    ],
    charts: scalingCharts(study),
    sheets: {
      'scaling.csv': pointSheet(points),
      ...(projection && { 'projection.csv': projectionSheet(projection) }),
    },
  };
}
