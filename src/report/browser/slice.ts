// Runs in the page: paints the field and the partition, and follows the controls.
import type { Packed, SliceData } from './slice-data.js';

const find = <T extends Element = HTMLInputElement>(id: string): T =>
  document.querySelector(`#${id}`) as T;

const data = JSON.parse(find('slice-data').textContent ?? '') as SliceData;
const { width, height } = data;

async function unpack(packed: Packed): Promise<ArrayBuffer> {
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'));
  return new Response(stream).arrayBuffer();
}

/** The cell that each pixel shows, or −1. */
const cells = new Int32Array(width * height);
const runs = new Int32Array(await unpack(data.runs));
for (let k = 0, at = 0, cell = 0; k < runs.length; at += runs[k + 1], k += 2) {
  cells.fill((cell += runs[k]), at, at + runs[k + 1]);
}

/** A colour as a canvas holds it: red in the lowest byte, and opaque. */
function pixelOf(colour: string): number {
  const rgb = parseInt(colour.slice(1), 16);
  return 0xff000000 | ((rgb & 0xff) << 16) | (rgb & 0xff00) | (rgb >> 16);
}

const darkened = (pixel: number): number => 0xff000000 | ((pixel >> 1) & 0x7f7f7f);

/** Gives each cell its colour, and draws a line wherever `areApart` says. */
function paint(
  image: Element,
  colours: Uint32Array,
  areApart: (a: number, b: number) => boolean,
): void {
  const picture = new ImageData(width, height);
  const pixels = new Uint32Array(picture.data.buffer);
  const differs = (cell: number, other: number): boolean =>
    other >= 0 && other !== cell && areApart(cell, other);
  for (let at = 0; at < cells.length; at++) {
    const cell = cells[at];
    if (cell < 0) continue;
    const isEdge =
      (at % width > 0 && differs(cell, cells[at - 1])) ||
      (at >= width && differs(cell, cells[at - width]));
    pixels[at] = isEdge ? darkened(colours[cell]) : colours[cell];
  }
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d')?.putImageData(picture, 0, 0);
  image.setAttributeNS('http://www.w3.org/1999/xlink', 'xlink:href', canvas.toDataURL());
}

const palette = data.colours.map(pixelOf);
let latest = 0;

async function showField(): Promise<void> {
  const turn = ++latest;
  const layer = data.layers[Number(find('quantity').value)];
  const wanted = Number(find('time').value);
  const time = layer.frames.findLastIndex((own, k) => own && k <= wanted);
  const frame = layer.frames[time];
  if (!frame) return;
  const levels = new Uint8Array(await unpack(frame.levels));
  if (turn !== latest) return; // The slider has moved on.

  const { range, bar } = find('fixed').checked ? layer.overall : frame;
  const [low, high] = frame.range;
  const shades = palette.map((shade, level) => {
    const share = (low + (level / 254) * (high - low) - range[0]) / (range[1] - range[0]);
    return level === 255 ? shade : palette[Math.round(254 * Math.min(1, Math.max(0, share)))];
  });
  const hasEdges = find('edges').checked;
  paint(
    find('field'),
    Uint32Array.from(levels, (level) => shades[level]),
    () => hasEdges,
  );
  find('bar').innerHTML = bar;
  find('moment').textContent = data.times[time];
  const path = find('flow').checked ? data.streamlines[layer.flow]?.[time] : undefined;
  find('streamlines').setAttribute('d', path ?? '');
}

if (data.partition) {
  const ranks = new Uint16Array(await unpack(data.partition.ranks));
  const shades = data.partition.colours.map(pixelOf);
  const colours = Uint32Array.from(ranks, (rank) => shades[rank]);
  paint(find('partition'), colours, (a, b) => ranks[a] !== ranks[b]);
}
if (data.layers.length > 0) {
  find('slice-controls').addEventListener('input', showField);
  await showField();
}
