// Runs in the page: paints the field and the partition, and follows the controls.
import type { Packed, SliceData } from './slice-data.js';

async function unpack(packed: Packed): Promise<ArrayBuffer> {
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'));
  return new Response(stream).arrayBuffer();
}

/** A colour as a canvas holds it: red in the lowest byte, and opaque. */
function pixelOf(colour: string): number {
  const rgb = parseInt(colour.slice(1), 16);
  return 0xff000000 | ((rgb & 0xff) << 16) | (rgb & 0xff00) | (rgb >> 16);
}

/** Half way to black, or to white if it has as little green as the dark end of the scale. */
const contrasting = (pixel: number): number =>
  (((pixel >> 8) & 0xff) < 64 ? 0xff808080 : 0xff000000) | ((pixel >> 1) & 0x7f7f7f);

/** Zooms by the slider and pans by dragging. `onPoint` hears where the pointer is on the `image`, in shares of its sides. */
function follow(
  image: SVGImageElement,
  zoom: HTMLInputElement,
  onPoint: (x: number, y: number) => void,
): void {
  const picture = image.ownerSVGElement as SVGSVGElement;
  const view = picture.viewBox.baseVal;
  const { width, height } = view;
  const moveTo = (x: number, y: number): void => {
    view.x = Math.min(Math.max(0, x), width - view.width);
    view.y = Math.min(Math.max(0, y), height - view.height);
  };
  zoom.addEventListener('input', () => {
    const [x, y, share] = [
      view.x + view.width / 2,
      view.y + view.height / 2,
      2 ** -Number(zoom.value),
    ];
    Object.assign(view, { width: share * width, height: share * height });
    moveTo(x - view.width / 2, y - view.height / 2);
    picture.classList.toggle('zoomed', share < 1);
  });
  const onPointer = ({ buttons, movementX, movementY, clientX, clientY }: PointerEvent): void => {
    const scale = view.width / picture.clientWidth;
    if (buttons) moveTo(view.x - scale * movementX, view.y - scale * movementY);
    const box = image.getBoundingClientRect();
    onPoint((clientX - box.left) / box.width, (clientY - box.top) / box.height);
  };
  for (const name of ['pointermove', 'pointerdown'] as const)
    picture.addEventListener(name, onPointer);
}

/** `suffix` ends the ids of this slice's elements. */
async function showSlice(suffix: string): Promise<void> {
  const find = <T extends Element = HTMLInputElement>(id: string): T =>
    document.querySelector(`#${id}${suffix}`) as T;

  const data = JSON.parse(find('slice-data').textContent ?? '') as SliceData;
  const { width, height } = data;

  /** The cell that each pixel shows, or −1. */
  const cells = new Int32Array(width * height);
  const runs = new Int32Array(await unpack(data.runs));
  for (let k = 0, at = 0, cell = 0; k < runs.length; at += runs[k + 1], k += 2) {
    cells.fill((cell += runs[k]), at, at + runs[k + 1]);
  }

  /** Gives each cell its colour, and draws a line wherever `areApart` says. */
  function paint(
    image: Element,
    colours: Uint32Array,
    areApart: (a: number, b: number) => boolean,
  ): void {
    const picture = new ImageData(width, height);
    const pixels = new Uint32Array(picture.data.buffer);
    const thickness = Math.ceil(width / 500);
    const differs = (cell: number, other: number): boolean =>
      other >= 0 && other !== cell && areApart(cell, other);
    for (let at = 0; at < cells.length; at++) {
      const cell = cells[at];
      if (cell < 0) continue;
      const reach = find('edges')?.checked ? 1 : thickness;
      const isEdge =
        (at % width >= reach && differs(cell, cells[at - reach])) ||
        (at >= reach * width && differs(cell, cells[at - reach * width]));
      pixels[at] = isEdge ? contrasting(colours[cell]) : colours[cell];
    }
    const canvas = Object.assign(document.createElement('canvas'), { width, height });
    canvas.getContext('2d')?.putImageData(picture, 0, 0);
    image.setAttributeNS('http://www.w3.org/1999/xlink', 'xlink:href', canvas.toDataURL());
  }

  const palette = data.colours.map(pixelOf);
  let latest = 0;
  let valueIn: (cell: number) => number = () => NaN;
  const zones = data.zones && new Uint16Array(await unpack(data.zones));

  async function showField(): Promise<void> {
    const turn = ++latest;
    const layer = data.layers[Number(find('quantity').value)];
    const wanted = Number(find('time').value);
    const time = layer.frames.findLastIndex((own, k) => own && k <= wanted);
    const frame = layer.frames[time];
    if (!frame) {
      valueIn = () => NaN;
      find('field').removeAttributeNS('http://www.w3.org/1999/xlink', 'href');
      find('streamlines').setAttribute('d', '');
      find('moment').textContent = `None yet at ${data.times[wanted]}`;
      return;
    }
    const levels = new Uint8Array(await unpack(frame.levels));
    if (turn !== latest) return; // The slider has moved on.

    const { range, bar } = find('fixed').checked ? layer.overall : frame;
    const [low, high] = frame.range;
    valueIn = (cell) => (levels[cell] < 255 ? low + (levels[cell] / 254) * (high - low) : NaN);
    const shades = palette.map((shade, level) => {
      const share = (low + (level / 254) * (high - low) - range[0]) / (range[1] - range[0]);
      return level === 255 ? shade : palette[Math.round(254 * Math.min(1, Math.max(0, share)))];
    });
    const hasEdges = find('edges').checked;
    paint(
      find('field'),
      Uint32Array.from(levels, (level) => shades[level]),
      (a, b) => hasEdges || zones?.[a] !== zones?.[b],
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
    follow(find<SVGImageElement>('field'), find('zoom'), (x, y) => {
      const cell =
        x >= 0 && x < 1
          ? (cells[Math.floor(y * height) * width + Math.floor(x * width)] ?? -1)
          : -1;
      const value = cell < 0 ? NaN : valueIn(cell);
      find('pointer').textContent = Number.isNaN(value)
        ? ''
        : `About ${Number(value.toPrecision(4))} under the pointer`;
    });
    await showField();
  }
}

for (const { id } of document.querySelectorAll('script[id^=slice-data]'))
  await showSlice(id.slice('slice-data'.length));
