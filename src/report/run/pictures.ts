// The field and the partition, on the same slice.
import * as Plot from '@observablehq/plot';
import { escapeXml } from '../../formats/xml.js';
import { FILES } from '../../results/files.js';
import { decodePartition } from '../../run/context.js';
import { AXES } from '../../support/axes.js';
import { countFrom } from '../../support/count-from.js';
import { formatCount } from '../../support/format.js';
import type { SliceData } from '../browser/slice-data.js';
import type { Widget } from '../page.js';
import { findPlane } from '../slice/plane.js';
import type { Raster } from '../slice/raster.js';
import { cutGrid } from '../slice/section.js';
import type { Cut } from './cut.js';
import { filmOf, fittingRaster, pack, type Film } from './film.js';
import { titleOf } from './quantities.js';
import type { Results } from './results.js';
import { COLOURS, SliceFigure } from './slice-figure.js';

function partitionOf(results: Results, cut: Cut, raster: Raster): SliceData['partition'] {
  const encoded = results.context?.partition;
  if (encoded === undefined) return undefined;
  const rankOf = decodePartition(encoded, cut.grid.types.length);
  if (!rankOf) {
    results.omissions.push(`The partition in ${FILES.context} does not fit the mesh.`);
    return undefined;
  }
  const domain = countFrom(0, rankOf.reduce((a, b) => Math.max(a, b)) + 1);
  const scale = Plot.scale({ color: { type: 'categorical', scheme: 'tableau10', domain } });
  const ranks = pack(Uint16Array.from(raster.cells, (cell) => rankOf[cell]));
  return { ranks, colours: Array.from(domain, (rank) => scale.apply(rank)) };
}

function controlsOf({ scalars }: Cut, { times, streamlines }: Film): string {
  const labelled = (html: string, isUseful: boolean): string =>
    `<label${isUseful ? '' : ' hidden'}>${html}</label>`;
  const box = (id: string, text: string, isChecked = false): string =>
    `<input type="checkbox" id="${id}"${isChecked ? ' checked' : ''}> ${text}`;
  const options = scalars.map(
    ({ name }, k) => `<option value="${k}">${escapeXml(titleOf(name))}</option>`,
  );
  const last = times.length - 1;
  return [
    '<div class="controls" id="slice-controls">',
    labelled(`Field <select id="quantity">${options.join('')}</select>`, scalars.length > 1),
    labelled(`Time <input type="range" id="time" max="${last}" value="${last}">`, last > 0),
    labelled(box('fixed', 'One scale for all times'), last > 0),
    labelled(box('edges', 'Mesh'), true),
    labelled('Zoom <input type="range" id="zoom" min="0" max="5" step="0.1" value="0">', true),
    labelled(box('flow', 'Streamlines', true), streamlines.length > 0),
    '<output id="pointer"></output>',
    '</div>',
  ].join('');
}

function captionOf(
  cut: Cut,
  raster: Raster,
  figure: SliceFigure,
  { times, streamlines, layers }: Film,
): string {
  const notes = [
    layers.some(({ frames }) => frames.includes(null)) &&
      'Some fields are shown at fewer times: means start late, and the page has limited room.',
    times.length < cut.states.length &&
      `Of ${formatCount(cut.states.length)} states, ${times.length} are shown.`,
    raster.cells.length < (cut.plane.dimensions === 3 ? 0.5 : 1) * cut.section.cells.length &&
      `Cells smaller than a pixel are left out: the picture has ${raster.width} × ${raster.height}.`,
    figure.isStretched && 'The two axes have different scales.',
    streamlines.length > 0 &&
      cut.plane.dimensions === 3 &&
      'Streamlines follow the part of the vector within the plane.',
  ];
  return ['Each cell has its own value, without smoothing.', ...notes.filter(Boolean)].join(' ');
}

export function picturesOf(
  results: Results,
  cut: Cut,
  suffix = '',
): { field?: Widget; partition?: Widget } {
  // The field of a 1D mesh is a profile, so only its partition has a picture.
  const shown = cut.plane.dimensions === 1 ? { ...cut, scalars: [], states: [] } : cut;
  const figure = new SliceFigure(cut, results.context?.isAxisymmetric ?? false);
  const [raster, runs] = fittingRaster(shown, figure);
  const film = filmOf(shown, raster, figure);
  const partition = suffix ? undefined : partitionOf(results, cut, raster);
  const zone = cut.scalars.find(({ name }) => name === 'zone');
  const numbers = zone && cut.read(cut.states[0], zone.array);
  const zones = numbers && pack(Uint16Array.from(raster.cells, (cell) => numbers[cell]));

  const { width, height } = raster;
  const data: SliceData = {
    width,
    height,
    runs: pack(runs),
    colours: COLOURS,
    ...film,
    partition,
    zones,
  };
  const json = JSON.stringify(data).replaceAll('<', '\\u003c');
  const store = `<script type="application/json" id="slice-data">${json}</script>`;
  const widget = { kind: 'widget', script: 'slice', isWide: figure.isWide } as const;
  const hasField = film.layers.length > 0;
  const subject = cut.scalars.length === (zone ? 2 : 1) ? titleOf(cut.scalars[0].name) : 'Fields';
  return {
    field: hasField
      ? {
          ...widget,
          title:
            cut.plane.dimensions === 3
              ? `${subject} on a slice${suffix && ` across ${AXES[cut.plane.normal]}`}`
              : subject,
          caption: captionOf(cut, raster, figure, film),
          html: (figure.field() + controlsOf(cut, film) + store).replace(
            /(<\w+[^<>]* id="[\w-]+)"/g,
            (all, start: string) => (start.endsWith('ramp') ? all : `${start}${suffix}"`),
          ),
        }
      : undefined,
    partition: partition && {
      ...widget,
      title: 'Partition',
      html: figure.partition(partition.colours) + (hasField ? '' : store),
    },
  };
}

/** Each further slice has this share of the room. */
const FURTHER_SHARE = 0.15;

/** The last state across the other two axes of a 3D mesh. */
export function furtherSlices(results: Results, cut: Cut): Widget[] {
  const normals =
    cut.plane.dimensions === 3 ? [0, 1, 2].filter((axis) => axis !== cut.plane.normal) : [];
  return normals.flatMap((normal) => {
    const plane = findPlane(cut.grid, { normal });
    const own = {
      ...cut,
      plane,
      section: cutGrid(cut.grid, plane),
      states: cut.states.slice(-1),
      scalars: cut.scalars.slice(0, 12),
      share: FURTHER_SHARE,
    };
    return picturesOf(results, own, `-${AXES[normal]}`).field ?? [];
  });
}
