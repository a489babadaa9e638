// The fields on a slice at each time, packed small enough for a page.
import { deflateSync } from 'node:zlib';
import type { CellArray } from '../../formats/vtu-layout.js';
import type { Frame, Layer, Packed, SliceData } from '../browser/slice-data.js';
import { flowsOn } from '../slice/flow.js';
import { rasterise, runsOf, type Raster } from '../slice/raster.js';
import { pathOf, traceStreamlines } from '../slice/streamlines.js';
import { extentOf, widened, type Range } from '../axes.js';
import type { Cut } from './cut.js';
import { labelOf, show } from './quantities.js';
import type { SliceFigure } from './slice-figure.js';
import { spread } from './thinning.js';

/** Characters for all frames, were none of them to compress. */
const BUDGET = 4_000_000;
/** More for a mixture's first fraction, which is shown at more times so that it can be watched. */
const LEADING_BUDGET = 1_500_000;
const COST = { cell: 4 / 3, bar: 3000, streamlines: 120_000 };
const MOST_FRAMES = 101;
const MOST_RUNS = 300_000;
/** Between streamlines [px]. */
const GAP = 13;

export const pack = (values: NodeJS.ArrayBufferView): Packed =>
  deflateSync(values).toString('base64');

const arraysOf = ({ scalars }: Cut): CellArray[] => [...new Set(scalars.map(({ array }) => array))];
const vectorsOf = (cut: Cut): CellArray[] => arraysOf(cut).filter((a) => a.components === 3);

function affordableFrames(cut: Cut, { cells }: Raster, { frame }: SliceFigure): number {
  const streamlines = COST.streamlines * Math.min(1, (frame.width * frame.height) / 380 ** 2);
  const layers = cut.scalars.length * (COST.cell * cells.length + COST.bar);
  return Math.max(1, Math.floor(BUDGET / (layers + vectorsOf(cut).length * streamlines)));
}

/** The states that show every field, and all that show the first. */
function chooseStates(
  cut: Cut,
  raster: Raster,
  figure: SliceFigure,
): Record<'whole' | 'shown', Cut['states']> {
  const affordable = Math.min(MOST_FRAMES, affordableFrames(cut, raster, figure));
  const isMixture = cut.scalars[0]?.name.startsWith('fraction.');
  const leading = isMixture ? LEADING_BUDGET / (COST.cell * raster.cells.length + COST.bar) : 0;
  const shown = spread(
    cut.states,
    Math.max(affordable, Math.min(MOST_FRAMES, Math.floor(leading))),
  );
  return { shown, whole: spread(shown, affordable) };
}

/** Three pixels to each of the screen's, for print; or fewer, if a fine mesh leaves no room. */
export function fittingRaster(cut: Cut, { frame }: SliceFigure): [Raster, Int32Array] {
  for (let density = 3; ; density /= 1.5) {
    const [width, height] = [frame.width, frame.height].map((side) => Math.ceil(side * density));
    const raster = rasterise(cut.section, width, height);
    const runs = runsOf(raster);
    const wanted = Math.min(cut.states.length, density > 1 ? 8 : 1);
    // Only the cells get cheaper in a coarser picture, so the other costs have half the budget.
    const cost = wanted * cut.scalars.length * COST.cell * raster.cells.length;
    const { share = 1 } = cut;
    if (runs.length <= 2 * share * MOST_RUNS && cost <= (share * BUDGET) / 2) return [raster, runs];
  }
}

function frameOf(values: Float64Array, extent: Range, label: string, figure: SliceFigure): Frame {
  const range = widened(extent);
  const levels = Uint8Array.from(values, (value) =>
    Number.isFinite(value) ? Math.round((254 * (value - range[0])) / (range[1] - range[0])) : 255,
  );
  return { range, bar: figure.scaleOf(label, range), levels: pack(levels) };
}

/** Gives the path of the streamlines of a vector field's part within the plane. */
function tracerOf(cut: Cut, raster: Raster, figure: SliceFigure): (values: Float64Array) => string {
  const { u, v } = cut.section;
  const [right, up] = cut.plane.axes;
  const { width, height, cells } = raster;
  const density = width / figure.frame.width;
  const flowOf = flowsOn(raster);
  const [perU, perV] = [width / (u[1] - u[0]), -height / (v[1] - v[0])];
  return (values) => {
    const flow = flowOf(
      cells.flatMap((c) => [perU * values[3 * c + right], perV * values[3 * c + up]]),
    );
    const gap = GAP * density * (figure.isWide ? 1.2 : 1);
    return pathOf(traceStreamlines(flow, width, height, gap), 1 / density);
  };
}

export type Film = Pick<SliceData, 'times' | 'layers' | 'streamlines'>;

export function filmOf(cut: Cut, raster: Raster, figure: SliceFigure): Film {
  const { scalars } = cut;
  const [arrays, vectors] = [arraysOf(cut), vectorsOf(cut)];
  const trace = vectors.length > 0 ? tracerOf(cut, raster, figure) : () => '';
  const times: string[] = [];
  const frames = scalars.map((): (Frame | null)[] => []);
  const extremes = scalars.map((): number[] => []);
  const streamlines = vectors.map((): string[] => []);

  const { shown, whole } = chooseStates(cut, raster, figure);
  for (const state of shown) {
    const read = new Map(
      (whole.includes(state) ? arrays : arrays.slice(0, 1)).map((array) => [
        array,
        cut.read(state, array),
      ]),
    );
    const wanted = arrays.filter((array) => read.get(array));
    if (!wanted.includes(arrays[0])) continue;
    const valuesOf = (array: CellArray): Float64Array => read.get(array) as Float64Array;
    times.push(cut.states.length > 1 || state.time > 0 ? `t = ${show(state.time)} s` : '');
    scalars.forEach(({ name, array, at }, k) => {
      if (!wanted.includes(array)) return void frames[k].push(null);
      const values = valuesOf(array);
      const seen = Float64Array.from(raster.cells, (cell) => at(values, cell));
      const extent = extentOf(seen);
      extremes[k].push(...(extent ?? []));
      frames[k].push(frameOf(seen, extent ?? [0, 0], labelOf(name), figure));
    });
    vectors.forEach((array, k) =>
      streamlines[k].push(wanted.includes(array) ? trace(valuesOf(array)) : ''),
    );
  }

  const layers = scalars.map(({ name, array }, k): Layer => {
    const range = widened(extentOf(extremes[k]) ?? [0, 0]);
    const overall = { range, bar: figure.scaleOf(labelOf(name), range) };
    const isAlone = k === 0 && whole.length < shown.length;
    return { frames: frames[k], overall, flow: isAlone ? -1 : Math.max(0, vectors.indexOf(array)) };
  });
  return { times, layers: times.length > 0 ? layers : [], streamlines };
}
