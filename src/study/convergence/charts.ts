import type { Axis, Chart, LineChart, Series } from '../../report/page.js';
import { describePath } from '../../report/run/quantities.js';
import { formatNumber } from '../../support/format.js';
import type { Convergence, ConvergenceStudy } from './measure.js';
import { FORMAL_ORDER } from './richardson.js';

/** The tables have every quantity, and the charts the first few. */
const MOST_CHARTS = 12;
const CURVE_POINTS = 41;
const SIZE = "Cell size over the finest mesh's";

export function verdictOn({
  behaviour,
  order = FORMAL_ORDER,
}: Convergence): Convergence['behaviour'] | 'erratic' {
  return behaviour === 'monotonic' && (order < 0.5 || order > FORMAL_ORDER + 1)
    ? 'erratic'
    : behaviour;
}

function errorChart({ errors }: ConvergenceStudy, x: readonly number[]): LineChart | undefined {
  const shown = errors.filter(({ orders }) => orders.every((order) => order !== null));
  if (shown.length === 0) return undefined;
  const lowest = Math.min(...shown.flatMap(({ values }) => values));
  const slope = x.map((size) => 0.5 * lowest * size ** FORMAL_ORDER);
  return {
    kind: 'lines',
    title: 'Error against the exact solution',
    x: { label: SIZE, scale: 'log2' },
    y: { label: 'Error', scale: 'log' },
    series: [
      ...shown.map(({ name, values }): Series => ({
        name: describePath(name).title,
        x,
        y: values,
        style: 'points',
      })),
      { name: `Order ${FORMAL_ORDER}`, x, y: slope, style: 'guide', colour: 'ink' },
    ],
  };
}

function quantityChart(quantity: Convergence, x: readonly number[]): LineChart {
  const { name, behaviour, values, order, extrapolated, interval, gci, exact } = quantity;
  const series: Series[] = [{ name: 'Computed', x, y: values, style: 'markers', colour: 0 }];
  const finest = values[values.length - 1];
  if (interval) {
    const [low, high] = [[interval[0]], [interval[1]]];
    series.push({ name: '', x: [1], y: [finest], low, high, style: 'markers', colour: 0 });
  }
  if (behaviour === 'monotonic' && order && extrapolated !== undefined) {
    const widest = x[x.length - 3];
    const sizes = Array.from({ length: CURVE_POINTS }, (_, k) => (widest * k) / (CURVE_POINTS - 1));
    const y = sizes.map((size) => extrapolated + (finest - extrapolated) * size ** order);
    series.push({ name: `Order ${order.toFixed(2)}`, x: sizes, y, style: 'line', colour: 1 });
  }
  if (exact !== undefined) {
    series.push({ name: 'Exact', x: [0, x[0]], y: [exact, exact], style: 'guide', colour: 'ink' });
  }
  const bar = gci === undefined ? '' : ` The bar is the GCI, ${formatNumber(100 * gci, 2)}%.`;
  const across: Axis = { label: SIZE, range: [0, 1.05 * x[0]] };
  const caption = `The values are ${verdictOn(quantity)}.${bar}`;
  return {
    kind: 'lines',
    title: describePath(name).title,
    caption,
    x: across,
    y: { label: describePath(name).label },
    series,
  };
}

/** By the name of each one's file. */
export function convergenceCharts(study: ConvergenceStudy): Record<string, Chart> {
  const x = study.meshes.map(({ size }) => size);
  const changing = study.quantities.filter(({ behaviour }) => behaviour !== 'unchanged');
  const local = changing.filter(({ name }) => !/^(temperature|fields)\./.test(name));
  const shown = (local.length > 0 ? local : changing).slice(0, MOST_CHARTS);
  const error = errorChart(study, x);
  return {
    ...(error && { 'error.svg': error }),
    ...Object.fromEntries(
      shown.map((quantity, k) => [`quantity-${k + 1}.svg`, quantityChart(quantity, x)]),
    ),
  };
}
