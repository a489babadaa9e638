// The axes and colour bar round a picture of a slice.
import * as Plot from '@observablehq/plot';
import { plotIn, Ruler, svgOf, textAt, type Frame } from '../drawing.js';
import { AXES } from '../../support/axes.js';
import type { Range } from '../axes.js';
import type { Cut } from './cut.js';
import { show } from './quantities.js';

/** Beyond this ratio of its sides, a slice is stretched to stay visible. */
const MOST_SLENDER = 12;
const BAR = { gap: 16, width: 16, room: 134, leastHeight: 130 };

const viridis = Plot.scale({ color: { type: 'linear', scheme: 'viridis', domain: [0, 254] } });
/** For levels 0 to 254, and then grey for a value that is not finite. */
export const COLOURS: readonly string[] = Array.from({ length: 256 }, (_, level) =>
  level < 255 ? viridis.apply(level) : '#bbbbbb',
);

export class SliceFigure {
  readonly frame: Frame;
  readonly isWide: boolean;
  readonly isStretched: boolean;
  private readonly axes: string;
  private readonly bar: Frame;

  constructor({ plane, section }: Cut, isAxisymmetric: boolean) {
    const isStrip = plane.dimensions === 1;
    const ratio = isStrip ? 2.5 : (section.u[1] - section.u[0]) / (section.v[1] - section.v[0]);
    const shown = Math.min(MOST_SLENDER, Math.max(4 / MOST_SLENDER, ratio));
    this.isStretched = shown !== ratio;
    this.isWide = shown > 2.5;
    const width = Math.round(Math.min(this.isWide ? 960 : 380, 380 * shown));
    const height = Math.round(width / shown);

    const [right, up] = plane.axes.map((axis) => AXES[axis]);
    const isRadius = isAxisymmetric && plane.dimensions === 2 && plane.normal === 2;
    const x = new Ruler({ label: `${right} (m)` }, section.u, 'bottom', width);
    const y = new Ruler(
      { label: `${isRadius ? 'Radius, ' : ''}${up} (m)` },
      section.v,
      'left',
      height,
    );
    const barHeight = Math.max(height, BAR.leastHeight);
    const top = 32 + Math.round((barHeight - height) / 2);
    const frame = (this.frame = { left: y.margin, top, width, height });
    this.bar = { left: y.margin + width + BAR.gap, top: 32, width: BAR.width, height: barHeight };

    const place = `${AXES[plane.normal]} = ${show(plane.position)} m`;
    this.axes =
      plotIn(frame, {
        x: x.scale,
        y: y.scale,
        marks: [Plot.frame(), x.mark, isStrip ? null : y.mark],
      }) +
      x.caption(frame) +
      (isStrip ? '' : y.caption(frame)) +
      (plane.dimensions === 3 ? textAt(frame.left, top - 14, place, 'text-anchor="start"') : '');
  }

  /** The ticks and label of the colour bar. */
  scaleOf(label: string, range: Range): string {
    const ruler = new Ruler({ label }, range, 'right', this.bar.height);
    const marks = [Plot.frame(), ruler.mark];
    return plotIn(this.bar, { y: ruler.scale, marks }) + ruler.caption(this.bar);
  }

  /** With places that the page's script fills. */
  field(): string {
    const { frame, bar } = this;
    const stops = COLOURS.slice(0, -1).flatMap((colour, level) =>
      level % 8 === 0 || level === 254
        ? `<stop offset="${(level / 254).toFixed(3)}" stop-color="${colour}"/>`
        : [],
    );
    const content = [
      `<linearGradient id="ramp" x1="0" x2="0" y1="1" y2="0">${stops.join('')}</linearGradient>`,
      `<rect ${boxOf(bar)} fill="url(#ramp)"/><g id="bar"></g>`,
      `<path id="streamlines" transform="translate(${frame.left},${frame.top})" fill="none"`,
      ' stroke="#fff" stroke-width="0.9" stroke-linejoin="round"/>',
      textAt(frame.left + frame.width, frame.top - 14, '', 'id="moment" text-anchor="end"'),
    ];
    return this.picture('Field', 'field', content.join(''));
  }

  /** With a key, if it fits. */
  partition(colours: readonly string[]): string {
    const { left, top, height } = this.bar;
    const keys = colours.map((colour, rank) => {
      const y = top + 21 * rank;
      const swatch = `<rect ${boxOf({ left, top: y, width: 14, height: 14 })} fill="${colour}"/>`;
      return swatch + textAt(left + 20, y + 7, `rank ${rank}`, 'text-anchor="start"');
    });
    return this.picture('Partition', 'partition', 21 * keys.length <= height ? keys.join('') : '');
  }

  private picture(title: string, id: string, content: string): string {
    const { frame, bar } = this;
    const image = `<image id="${id}" ${boxOf(frame)} preserveAspectRatio="none"/>`;
    const height = Math.max(frame.top + frame.height + 52, bar.top + bar.height + 32);
    return svgOf(title, bar.left + BAR.room, height, image + content + this.axes);
  }
}

const boxOf = ({ left, top, width, height }: Frame): string =>
  `x="${left}" y="${top}" width="${width}" height="${height}"`;
