// Charts of the files that have a row for each step, whatever their columns.
import { FILES } from '../../results/files.js';
import { formatCount } from '../../support/format.js';
import { shorten } from '../../support/text.js';
import type { Axis, LineChart, Series, Table } from '../page.js';
import { EXACT_KEY } from './profiles.js';
import { labelOf, show, titleOf } from './quantities.js';
import type { Results } from './results.js';
import { spread, thinned } from './thinning.js';

const MOST_VALUES = 1_000_000;
const MOST_CURVES = 8;
const MOST_TABLE_ROWS = 200;
const TIME: Axis = { label: 'Time (s)' };

interface Column {
  readonly name: string;
  readonly values: readonly number[];
}

interface History {
  readonly columns: readonly Column[];
  readonly caption?: string;
}

/** Keeps every row, or every second, or fourth…, so that memory stays bounded; and the last. */
async function readHistory(results: Results, file: string): Promise<History> {
  if (!results.has(file)) return { columns: [] };
  let header: string[] | undefined;
  let last: number[] | undefined;
  let rows: number[][] = [];
  let [count, stride] = [0, 1];
  for await (const row of results.rows(file)) {
    if (!header) {
      header = row;
      continue;
    }
    last = row.map(Number);
    if (count++ % stride === 0) rows.push(last);
    if (rows.length * row.length <= MOST_VALUES || rows.length < 4) continue;
    rows = rows.filter((_, k) => k % 2 === 0);
    stride *= 2;
  }
  if (!header || !last) return { columns: [] };
  if (rows.at(-1) !== last) rows.push(last);
  return {
    columns: header.map((name, k) => ({ name, values: rows.map((row) => row[k]) })),
    caption: stride > 1 ? `One row in ${formatCount(stride)} of ${file} is shown.` : undefined,
  };
}

function curvesOf(x: Column, columns: readonly Column[]): Series[] {
  return columns.map(({ name, values }) => thinned({ name, x: x.values, y: values }));
}

function inBatches(columns: readonly Column[]): Column[][] {
  const length = Math.ceil(columns.length / MOST_CURVES);
  return Array.from({ length }, (_, k) => columns.slice(k * MOST_CURVES, (k + 1) * MOST_CURVES));
}

/** Sorts columns such as `inlet.velocity.x` by quantity, and names each after its place. */
function byQuantity(columns: readonly Column[], places: readonly string[]): Map<string, Column[]> {
  const groups = new Map<string, Column[]>();
  const longestFirst = places.toSorted((a, b) => b.length - a.length);
  for (const { name, values } of columns) {
    const place =
      longestFirst.find((known) => name.startsWith(`${known}.`)) ??
      name.replace(/\.[^.]+(\.[xyz])?$/, '');
    const quantity = name.slice(place.length + 1);
    groups.set(quantity, [...(groups.get(quantity) ?? []), { name: place, values }]);
  }
  return groups;
}

/** A chart against time, or a table if the run has only one. */
function figuresOf(
  { columns: [time], caption }: History,
  title: string,
  label: string,
  columns: readonly Column[],
  exactOf?: (place: string, time: number) => number,
): (LineChart | Table)[] {
  if (time.values.length === 1) {
    const rows = columns.slice(0, MOST_TABLE_ROWS).map(({ name, values }) => {
      const exact = exactOf ? [show(exactOf(name, time.values[0]))] : [];
      return [shorten(name), show(values[0]), ...exact];
    });
    const header = ['Name', label, ...(exactOf ? ['Exact'] : [])];
    const caption =
      rows.length < columns.length ? `The first ${rows.length} are shown.` : undefined;
    return [{ kind: 'table', title, header, rows, caption }];
  }
  // Series solutions seldom converge at time 0.
  const times = spread(time.values, 14).filter((t) => t > 0);
  return inBatches(columns).map((batch) => {
    const series = curvesOf(time, batch);
    if (exactOf) {
      batch.forEach(({ name }, colour) => {
        const y = times.map((t) => exactOf(name, t));
        series.push({ name: '', x: times, y, style: 'markers', colour });
      });
      series.push(EXACT_KEY);
    }
    const x = time.name === 'time' ? TIME : { label: time.name };
    return { kind: 'lines', title, caption, x, y: { label }, series };
  });
}

export async function historiesOf(results: Results): Promise<(LineChart | Table)[]> {
  const probes = await readHistory(results, FILES.probes);
  const heat = await readHistory(results, FILES.heatFlow);
  const forces = await readHistory(results, FILES.forces);
  const inventory = await readHistory(results, FILES.inventory);
  const places = results.context?.probes ?? {};

  const atProbes = [...byQuantity(probes.columns.slice(1), Object.keys(places))].flatMap(
    ([quantity, columns]) => {
      if (quantity.endsWith('.z') && columns.every(({ values }) => !values.some(Boolean)))
        return [];
      const exact = results.exact(quantity);
      const exactOf = (probe: string, time: number): number => {
        const [x = NaN, y = 0, z = 0] = Array.from(places[probe] ?? []);
        return exact?.at(x, y, z, time) ?? NaN;
      };
      const title = `${titleOf(quantity)} at the probes`;
      return figuresOf(probes, title, labelOf(quantity), columns, exact && exactOf);
    },
  );
  const onPatches = [...byQuantity(forces.columns.slice(1), [])].flatMap(([quantity, columns]) =>
    columns.some(({ values }) => values.some(Boolean))
      ? figuresOf(
          forces,
          titleOf(`force.${quantity.at(-1)}`),
          labelOf(`force.${quantity.at(-1)}`),
          columns,
        )
      : [],
  );
  const flows = heat.columns.slice(1);
  const intoBody =
    flows.length > 0 ? figuresOf(heat, 'Heat flow into the body', 'Heat flow (W)', flows) : [];
  const masses = inventory.columns
    .slice(1)
    .flatMap((phase) =>
      figuresOf(inventory, `Inventory of ${shorten(phase.name)}`, 'Mass (kg)', [
        { ...phase, name: '' },
      ]),
    );
  const zones = await readHistory(results, FILES.zones);
  const inZones = [
    ...byQuantity(zones.columns.slice(1), Object.keys(results.summary?.zones ?? {})),
  ].flatMap(([quantity, columns]) =>
    quantity.endsWith('.min')
      ? []
      : figuresOf(zones, `${titleOf(quantity)} in the zones`, labelOf(quantity), columns),
  );
  return [...masses, ...atProbes, ...inZones, ...intoBody, ...onPatches];
}

export async function residualsOf(results: Results): Promise<LineChart[]> {
  const { columns, caption } = await readHistory(results, FILES.residuals);
  const counters = { time: TIME.label, step: 'Iteration', linearIterations: 'Linear iterations' };
  const [time, step, iterations] = Object.keys(counters).map((counter) =>
    columns.find(({ name }) => name === counter),
  );
  const along = [time, step].find((column) => column?.values.some((n) => n > 0)) ?? iterations;
  if (!along) return [];

  const x = { label: counters[along.name as keyof typeof counters] };

  // Explicit steps solve no system, and leave only zeros.
  const isUsed = ({ values }: Column): boolean => values.some((value) => value > 0);
  const residuals = columns.filter((column) => !Object.hasOwn(counters, column.name));
  const charts = inBatches(residuals.filter(isUsed)).map((batch): LineChart => {
    const series = curvesOf(along, residuals.length > 1 ? batch : [{ ...batch[0], name: '' }]);
    const y: Axis = { label: 'Residual', scale: 'log' };
    return { kind: 'lines', title: 'Residuals', caption, x, y, series };
  });
  if (iterations && iterations !== along && isUsed(iterations)) {
    const series = [thinned({ name: '', x: along.values, y: iterations.values })];
    const y = { label: counters.linearIterations };
    charts.push({ kind: 'lines', title: 'Work in each step', caption, x, y, series });
  }
  return charts;
}
