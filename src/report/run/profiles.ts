// Quantities along lines: the case's own, or else a row of cells.
import { basename } from 'node:path';
import { centroidOf } from '../../formats/vtu-shapes.js';
import type { Vector } from '../../mesh/vector-algebra.js';
import { FILES } from '../../results/files.js';
import type { Context } from '../../run/context.js';
import { SHELLS } from '../../run/shells.js';
import { AXES } from '../../support/axes.js';
import { shorten } from '../../support/text.js';
import { extentOf } from '../axes.js';
import type { LineChart, Series } from '../page.js';
import { levelNear } from '../slice/plane.js';
import { crossingsAt, cutGrid } from '../slice/section.js';
import type { Cut } from './cut.js';
import { labelOf, show, titleOf } from './quantities.js';
import type { Results } from './results.js';
import { spread, thinned } from './thinning.js';

const MOST_TIMES = 5;
const MOST_CELLS = 5000;
const EXACT_POINTS = 21;
const REFERENCE_POINTS = 200;

export const EXACT_KEY: Series = { name: 'exact', x: [], y: [], style: 'markers', colour: 'ink' };

interface Sample {
  readonly along: number;
  readonly place: Vector;
  readonly value: number;
  /** Whether the line has left the mesh since the sample before. */
  readonly isAfterGap: boolean;
}

/** The samples at each time. */
type Profile = Map<number, Sample[]>;

/** Leaves out time 0, where series solutions seldom converge, unless there is nothing else. */
function chosen<State extends { time: number }>(states: readonly State[]): State[] {
  return spread(states.length > 1 ? states.filter(({ time }) => time > 0) : states, MOST_TIMES);
}

function seriesOf(results: Results, quantity: string, profile: Profile): Series[] {
  const exact = results.exact(quantity);
  const series = [...profile].flatMap(([time, samples], colour): Series[] => {
    const name = time > 0 ? `t = ${show(time)} s` : 'computed';
    const x = samples.flatMap(({ along, isAfterGap }) => (isAfterGap ? [along, along] : along));
    const values = samples.flatMap(({ value, isAfterGap }) => (isAfterGap ? [NaN, value] : value));
    const computed = thinned({ name, colour, x, y: values });
    if (!exact) return [computed];

    const marked = spread(samples, EXACT_POINTS);
    const y = marked.map(({ place }) => exact.at(place[0], place[1], place[2], time));
    return [computed, { name: '', colour, style: 'markers', x: marked.map((m) => m.along), y }];
  });
  return exact ? [...series, EXACT_KEY] : series;
}

/** One row of the file of lines. */
interface LinePoint extends Pick<Sample, 'along' | 'place'> {
  readonly time: number;
  /** One for each quantity. */
  readonly values: readonly number[];
}

/** The points of each line, at the times that are shown. */
async function readLines(
  results: Results,
): Promise<{ quantities: string[]; lines: Map<string, LinePoint[]> }> {
  const times = new Set(chosen(results.states).map(({ time }) => time));
  const lines = new Map<string, LinePoint[]>();
  let quantities: string[] | undefined;
  for await (const [time, line, ...rest] of results.rows(FILES.lines)) {
    if (!quantities) quantities = rest.slice(4);
    else if (times.has(Number(time))) {
      const [along, x, y, z, ...values] = rest.map(Number);
      if (!lines.has(line)) lines.set(line, []);
      lines.get(line)?.push({ time: Number(time), along, place: [x, y, z], values });
    }
  }
  return { quantities: quantities ?? [], lines };
}

/** A line's points are evenly spaced, so a longer advance means that some fell outside the mesh. */
function profileOf(points: readonly LinePoint[], column: number, isEven: boolean): Profile {
  const advances = points.map(({ along }, k) => along - points[k - 1]?.along);
  const spacing = extentOf(advances.filter((advance) => advance > 0))?.[0] ?? Infinity;
  const profile: Profile = new Map();
  for (const [k, { time, along, place, values }] of points.entries()) {
    const isAfterGap = isEven && advances[k] > 1.5 * spacing;
    if (!profile.has(time)) profile.set(time, []);
    profile.get(time)?.push({ along, place, value: values[column], isAfterGap });
  }
  return profile;
}

function referenceSeries({ table, inputs, values }: Context['references'][number]): Series {
  const [x, y] = [inputs, values].map((all) => spread(all, REFERENCE_POINTS));
  return { name: basename(table), x, y, style: 'squares', colour: 'ink' };
}

export async function linesOf(results: Results): Promise<LineChart[]> {
  if (!results.has(FILES.lines)) return [];
  const { quantities, lines } = await readLines(results);
  const charts = [...lines].flatMap(([line, points]) => {
    const reference = results.context?.references.find((other) => other.line === line);
    if (reference?.of !== undefined && !quantities.includes(reference.of)) {
      results.omissions.push(
        `The reference of line "${line}" is of "${reference.of}", but the line has only ${quantities.join(', ')}.`,
      );
    }
    return quantities.flatMap((quantity, column): LineChart[] => {
      // A plane flow has nothing to show across its plane.
      if (
        quantity.endsWith('.z') &&
        points.every(
          ({ values }) =>
            !(
              Math.abs(values[column]) >
              1e-12 * Math.abs(values[column - 2]) + 1e-12 * Math.abs(values[column - 1]) + 1e-15
            ),
        )
      )
        return [];
      const series = seriesOf(results, quantity, profileOf(points, column, line !== SHELLS));
      if (reference && quantity === (reference.of ?? quantities[0]))
        series.push(referenceSeries(reference));
      const title = `${titleOf(quantity)} ${line === SHELLS ? 'over' : 'along'} ${shorten(line)}`;
      const x = { label: line === SHELLS ? 'Radius (m)' : 'Distance along the line (m)' };
      return [{ kind: 'lines', title, x, y: { label: labelOf(quantity) }, series }];
    });
  });
  const isCompared = ({ series }: LineChart): number =>
    Number(series.some(({ style }) => style === 'squares'));
  return charts.sort((a, b) => isCompared(b) - isCompared(a));
}

/** The cells on the line across a section at height v, from left to right. */
function cellsAlong(
  { grid, plane, section }: Cut,
  v: number,
): (Omit<Sample, 'value'> & { cell: number })[] {
  const level = levelNear(v, section.v);
  const tolerance = 1e-5 * (section.u[1] - section.u[0]);
  const crossed = section.cells
    .flatMap((cell, k) => {
      const ends = crossingsAt(section, k, level);
      const [entry, exit] = [ends[0], ends[ends.length - 1]];
      // A cell that only touches the line is not on it.
      return exit - entry > tolerance || plane.dimensions === 1 ? { cell, entry, exit } : [];
    })
    .sort((a, b) => a.entry - b.entry);
  let gaps = 0;
  const pieces = crossed.map(({ cell, entry }, k) => {
    if (k > 0 && entry > crossed[k - 1].exit + 10 * tolerance) gaps++;
    return { cell, piece: gaps };
  });
  return spread(pieces, MOST_CELLS)
    .map(({ cell, piece }) => {
      const place = centroidOf(grid, cell);
      return { cell, piece, place, along: place[plane.axes[0]] };
    })
    .sort((a, b) => a.piece - b.piece || a.along - b.along)
    .map((sample, k, row) => ({ ...sample, isAfterGap: k > 0 && sample.piece > row[k - 1].piece }));
}

/** Whether the first exact solution that varies on the slice's middle lines does so more on the upright one. */
function variesUpwards(results: Results, { plane, section, scalars, states }: Cut): boolean {
  const spans = [section.u, section.v];
  for (const exact of plane.dimensions > 1
    ? scalars.flatMap(({ name }) => results.exact(name) ?? [])
    : []) {
    const [across, upwards] = [0, 1].map((along) => {
      const values = Array.from({ length: EXACT_POINTS }, (_, k) => {
        const place = [plane.position, plane.position, plane.position];
        spans.forEach(
          ([low, high], i) =>
            (place[plane.axes[i]] =
              low + (high - low) * (i === along ? (k + 0.5) / EXACT_POINTS : 0.5)),
        );
        return exact.at(place[0], place[1], place[2], states.at(-1)?.time ?? 0);
      });
      return Math.max(...values) - Math.min(...values);
    });
    if (across > 0 || upwards > 0) return upwards > 2 * across;
  }
  return false;
}

function turned(cut: Cut): Cut {
  const plane = { ...cut.plane, axes: [cut.plane.axes[1], cut.plane.axes[0]] as const };
  return { ...cut, plane, section: cutGrid(cut.grid, plane) };
}

/** The cells across the middle of a slice: all of a 1D mesh, or what has an exact solution. */
export function rowsOf(results: Results, given: Cut): LineChart[] {
  const cut = variesUpwards(results, given) ? turned(given) : given;
  const { plane, section } = cut;
  const [axis, across] = plane.axes;
  const scalars = cut.scalars.filter(({ name }) => plane.dimensions === 1 || results.exact(name));
  const middle = (section.v[0] + section.v[1]) / 2;
  const row = scalars.length > 0 ? cellsAlong(cut, middle) : [];
  if (row.length === 0) return [];

  const line = [`${AXES[across]} = ${show(Math.abs(middle) < 1e-5 * section.v[1] ? 0 : middle)} m`];
  if (plane.dimensions === 3) line.push(`${AXES[plane.normal]} = ${show(plane.position)} m`);
  const caption = `The cells that the line ${line.join(', ')} crosses, each at its own centre.`;
  return scalars.map(({ name, array, at }) => {
    const profile: Profile = new Map();
    for (const state of chosen(cut.states)) {
      const values = cut.read(state, array);
      if (!values) continue;
      profile.set(
        state.time,
        row.map((sample) => ({ ...sample, value: at(values, sample.cell) })),
      );
    }
    return {
      kind: 'lines',
      title: `${titleOf(name)} along ${AXES[axis]}`,
      caption: plane.dimensions > 1 ? caption : undefined,
      x: { label: `${AXES[axis]} (m)`, range: section.u },
      y: { label: labelOf(name) },
      series: seriesOf(results, name, profile),
    };
  });
}
