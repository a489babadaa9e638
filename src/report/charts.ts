import * as Plot from '@observablehq/plot';
import { canShow, rangeOf } from './axes.js';
import { colourAt, INK, plotIn, Ruler, svgOf, textAt, widthOf } from './drawing.js';
import { legendOf, lookOf } from './legend.js';
import type { BarChart, Chart, LineChart, Series, PrintSize } from './page.js';

/** In pixels. Without a `height`, the plot has the usual one and the figure grows with its legend. */
type Size = { readonly width: number; readonly height?: number };
const PLOT_HEIGHT = 310;
/** Text of 14 px is then 8 pt. */
const PIXELS_A_MILLIMETRE = (14 / 8) * (72 / 25.4);
const BOTTOM_MARGIN = 52;
const plotHeight = ({ height }: Size, legend: number): number =>
  height === undefined ? PLOT_HEIGHT : Math.max(40, height - BOTTOM_MARGIN - legend);

const RIGHT_MARGIN = 26;
const GRID = { stroke: '#e6e6e6', strokeOpacity: 1 };

const colourOf = ({ colour }: Series, place: number): string =>
  colour === 'ink' ? INK : colourAt(colour ?? place);

const areCounts = (values: readonly number[]): boolean =>
  values.every(Number.isInteger) && values.some((value) => value !== values[0]);

function marksOf(chart: LineChart, series: Series, place: number): Plot.Markish[] {
  const { style = 'line', low, high } = series;
  const stroke = colourOf(series, place);
  // A value that the axis cannot show leaves a gap.
  const points = series.x.map((x, k) =>
    canShow(chart.x, x) && canShow(chart.y, series.y[k]) ? [x, series.y[k]] : [NaN, NaN],
  );
  if (style === 'squares') return [Plot.dot(points, { fill: stroke, r: 3.4, symbol: 'square' })];
  const clip = Boolean(chart.x.range ?? chart.y.range);
  const { dashes, symbol } = lookOf(style, series.colour ?? place);
  const strokeDasharray = dashes;
  const line = { stroke, strokeWidth: style === 'guide' ? 1.25 : 1.75, strokeDasharray, clip };
  const bars = { x: series.x, y1: low, y2: high, stroke, marker: 'tick' } as const;
  const fill = style === 'markers' ? 'none' : stroke;
  const hasDots = style === 'points' || style === 'markers' || points.length === 1;
  return [
    low && high && Plot.ruleX(points, bars),
    style === 'markers' ? null : Plot.line(points, { ...line, strokeLinecap: 'butt' }),
    hasDots ? Plot.dot(points, { stroke, fill, symbol, r: 3.25, strokeWidth: 1.25 }) : null,
  ];
}

function drawLines(chart: LineChart, size: Size): string {
  const { series } = chart;
  const xs = series.flatMap(({ x }) => x);
  const ys = series.flatMap(({ y, low = [], high = [] }) => [...y, ...low, ...high]);
  const hasDots = series.some(({ style = 'line' }) => style !== 'line' && style !== 'guide');
  const y = new Ruler(
    chart.y,
    rangeOf(chart.y, ys, 0.05),
    'left',
    plotHeight(size, 35),
    areCounts(ys),
  );
  const width = size.width - y.margin - RIGHT_MARGIN;
  const xRange = rangeOf(chart.x, xs, hasDots ? 0.03 : 0);

  const x = new Ruler(chart.x, xRange, 'bottom', width, areCounts(xs));

  const keys = series
    .map((one, k) => ({
      name: one.name,
      colour: colourOf(one, k),
      style: one.style ?? 'line',
      place: one.colour ?? k,
    }))
    .filter(({ name }) => name !== '');
  const legend = legendOf(keys, y.margin, width + RIGHT_MARGIN);
  const frame = {
    left: y.margin,
    top: legend.height,
    width,
    height: plotHeight(size, legend.height),
  };
  const plot = plotIn(frame, {
    x: x.scale,
    y: y.scale,
    marks: [
      [Plot.gridX(x.ticks, GRID), Plot.gridY(y.ticks, GRID), Plot.frame(), x.mark, y.mark],
      series.map((one, place) => marksOf(chart, one, place)),
    ],
  });
  const content = plot + legend.svg + x.caption(frame) + y.caption(frame);
  return svgOf(chart.title, size.width, frame.top + frame.height + x.margin, content);
}

function drawBars(
  { title, categories, parts, categoryLabel, valueLabel }: BarChart,
  size: Size,
): string {
  const totals = categories.map((_, k) => parts.reduce((sum, { values }) => sum + values[k], 0));
  const axis = { label: valueLabel };
  const top = 1.05 * rangeOf(axis, [0, ...totals], 0)[1];
  const y = new Ruler(axis, [0, top], 'left', plotHeight(size, 35));
  const width = size.width - y.margin - RIGHT_MARGIN;
  const keys = parts.map(({ name }, k) => ({ name, colour: colourAt(k), style: 'area' as const }));
  const legend = legendOf(keys, y.margin, width + RIGHT_MARGIN);
  const frame = {
    left: y.margin,
    top: legend.height,
    width,
    height: plotHeight(size, legend.height),
  };

  const places = categories.map((_, k) => k);
  const fitting = width / (Math.max(0, ...categories.map(widthOf)) + 10);
  const stride = 2 ** Math.max(0, Math.ceil(Math.log2(places.length / fitting)));
  const named = places.filter((place) => place % stride === 0);
  const pieces = parts.flatMap(({ values }, part) =>
    values.map((value, place) => ({ place, value, colour: colourAt(part) })),
  );
  const plot = plotIn(frame, {
    x: { type: 'band', domain: places, round: false, padding: places.length > 48 ? 0 : 0.35 },
    y: y.scale,
    marks: [
      Plot.gridY(y.ticks, GRID),
      Plot.barY(pieces, { x: 'place', y: 'value', fill: 'colour', shapeRendering: 'crispEdges' }),
      Plot.axisX(named, { tickFormat: (k: number) => categories[k], tickSize: 5, label: null }),
      [Plot.frame(), y.mark],
    ],
  });
  const bottom = frame.top + frame.height;
  const captions = y.caption(frame) + textAt(frame.left + width / 2, bottom + 38, categoryLabel);
  return svgOf(title, size.width, bottom + 52, plot + legend.svg + captions);
}

/** The chart as an SVG element. */
export function drawChart(chart: Chart, print?: PrintSize): string {
  const [width, height] = print
    ? [print.width, print.height].map((side) => Math.round(side * PIXELS_A_MILLIMETRE))
    : [560];
  const svg =
    chart.kind === 'lines'
      ? drawLines(chart, { width, height })
      : drawBars(chart, { width, height });
  return print
    ? svg.replace(
        /width="[^"]*" height="[^"]*"/,
        `width="${print.width}mm" height="${print.height}mm"`,
      )
    : svg;
}
