// A convergence study in tables and words.
import type { Facts, Table } from '../../report/page.js';
import { formatCount, formatNumber } from '../../support/format.js';
import { NONE, sheetOf, tableOf, threeDigits, type Column, type Sheet } from '../columns.js';
import { setting, type Presentation } from '../presentation.js';
import { convergenceCharts, verdictOn } from './charts.js';
import type { Convergence, ConvergenceStudy, MeshRun } from './measure.js';

const MEANINGS = {
  monotonic: 'The values settle from one side.',
  erratic:
    'The order is far from 1 or 2, so the meshes may be too coarse for the estimates to hold.',
  oscillatory: 'The values go up and down as they settle. Take the estimates as rough.',
  divergent:
    'The changes do not shrink, so nothing can be estimated. Use finer meshes, or look for a singularity.',
  unchanged: "The two finest meshes agree to the level of rounding and the solver's tolerance.",
};

const show = (value?: number): string => (value === undefined ? NONE : formatNumber(value, 7));
const name: Column<{ name: string }> = ['Quantity', (quantity) => quantity.name];
const finestOf = ({ values }: Convergence): number => values[values.length - 1];

function meshTable({ meshes }: ConvergenceStudy): Table {
  const steps: Column<MeshRun> = ['Steps', (mesh) => formatCount(mesh.steps)];
  return tableOf('Meshes', meshes, [
    ['Mesh', (mesh) => mesh.file ?? String(meshes.indexOf(mesh) + 1)],
    ['Cells', ({ cells }) => formatCount(cells)],
    ['Cell size', ({ size }) => threeDigits(size)],
    ...(meshes[0].steps > 0 ? [steps] : []),
    ['Iterations', ({ linearIterations }) => formatCount(linearIterations)],
    ['Time, s', ({ seconds }) => threeDigits(seconds)],
  ]);
}

function byMesh<Cell>(
  { meshes }: ConvergenceStudy,
  heading: (cells: number) => string,
  format: (value: number) => Cell,
): Column<{ values: readonly number[] }, Cell>[] {
  return meshes.map(({ cells }, k) => [heading(cells), ({ values }) => format(values[k])]);
}

const cellsHeading = (cells: number): string => `${formatCount(cells)} cells`;

function estimateTable({ quantities }: ConvergenceStudy): Table {
  return tableOf(
    'Estimates',
    quantities,
    [
      name,
      ['Behaviour', verdictOn],
      ['Order', ({ order }) => order?.toFixed(2) ?? NONE],
      ['Extrapolated', ({ extrapolated }) => show(extrapolated)],
      ['GCI', ({ gci }) => (gci === undefined ? NONE : `${formatNumber(100 * gci, 2)}%`)],
      ['Interval', ({ interval }) => interval?.map(show).join(' to ') ?? NONE],
    ],
    'From the three finest meshes. The grid convergence index (GCI) and its interval are about the finest value.',
  );
}

function holdsExact({ interval, exact = NaN }: Convergence): string {
  if (!interval) return NONE;
  return interval[0] <= exact && exact <= interval[1] ? 'yes' : 'NO';
}

function exactTables(study: ConvergenceStudy): Table[] {
  const known = study.quantities.filter(({ exact }) => typeof exact === 'number');
  const error = (value?: number, exact = NaN): string =>
    value === undefined ? NONE : formatNumber(value - exact, 2);
  return [
    tableOf('Probes against the exact solution', known, [
      name,
      ['Exact', ({ exact }) => show(exact)],
      ['Finest less exact', (quantity) => error(finestOf(quantity), quantity.exact)],
      ['Extrapolated less exact', ({ extrapolated, exact }) => error(extrapolated, exact)],
      ['In interval', holdsExact],
    ]),
    tableOf('Error over the whole field', study.errors, [
      name,
      ...byMesh(study, cellsHeading, (value) => value.toExponential(2)),
      [
        'Orders',
        ({ orders }) => orders.map((order) => order?.toFixed(2) ?? 'at rounding').join(', '),
      ],
    ]),
  ].filter(({ rows }) => rows.length > 0);
}

function legend({ quantities }: ConvergenceStudy): Facts {
  const found = new Set<string>(quantities.map(verdictOn));
  const rows = Object.entries(MEANINGS).filter(([verdict]) => found.has(verdict));
  return { kind: 'facts', title: 'Behaviours', rows };
}

function quantitySheet(study: ConvergenceStudy): Sheet {
  return sheetOf(study.quantities, [
    ['quantity', (quantity) => quantity.name],
    ...byMesh(study, (cells) => `cells=${cells}`, Number),
    ['behaviour', ({ behaviour }) => behaviour],
    ['order', ({ order }) => order],
    ['extrapolated', ({ extrapolated }) => extrapolated],
    ['gci', ({ gci }) => gci],
    ['low', ({ interval }) => interval?.[0]],
    ['high', ({ interval }) => interval?.[1]],
    ['exact', ({ exact }) => exact],
  ]);
}

function errorSheet(study: ConvergenceStudy): Sheet {
  return sheetOf(study.errors, [
    ['norm', (error) => error.name],
    ...byMesh(study, (cells) => `cells=${cells}`, Number),
    ['order', ({ orders }) => orders.at(-1) ?? undefined],
  ]);
}

export function presentConvergence(study: ConvergenceStudy): Presentation {
  const tolerance = `The solver's tolerance is ${formatNumber(study.solverTolerance, 2)}.`;
  return {
    title: `Mesh convergence of ${study.case}`,
    subtitle: [...study.notes, tolerance].join(' '),
    tables: [
      meshTable(study),
      tableOf('Values', study.quantities, [name, ...byMesh(study, cellsHeading, show)]),
      estimateTable(study),
      legend(study),
      ...exactTables(study),
      setting(study),
    ],
    charts: convergenceCharts(study),
    sheets: {
      'convergence.csv': quantitySheet(study),
      ...(study.errors.length > 0 && { 'errors.csv': errorSheet(study) }),
    },
  };
}
