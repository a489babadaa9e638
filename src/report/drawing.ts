// What all figures share: Observable Plot on a document in memory, the type, and the axes.
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom/worker';
import { escapeXml } from '../formats/xml.js';
import type { Axis } from './page.js';
import { ticksOf, type Range } from './axes.js';

export const INK = '#1a1a1a';
const FONT_SIZE = 14;
const FONT = "Helvetica, Arial, 'Liberation Sans', sans-serif";

/** Okabe and Ito's colours, which colour-blind readers can tell apart, and two more. */
const PALETTE = '0072b2 d55e00 009e73 cc79a7 e69f00 56b4e9 5d3a9b 8c6d31 999999'.split(' ');
export const colourAt = (place: number): string => `#${PALETTE[place % PALETTE.length]}`;

/** Generous, since the reader's font is not known. */
export const widthOf = (text: string): number => Math.ceil(0.56 * FONT_SIZE * text.length);

/** The plotting area within a figure [px]. */
export interface Frame {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

const { document } = parseHTML('<html></html>');

/** The marks of a plot that fills `frame`, as SVG elements. */
export function plotIn({ left, top, width, height }: Frame, options: Plot.PlotOptions): string {
  const size = { width: left + width, height: top + height };
  const margins = { margin: 0, marginLeft: left, marginTop: top };
  const plot = Plot.plot({ document, axis: null, ...size, ...margins, ...options });
  plot.querySelector('style')?.remove();
  return plot.innerHTML.replace(/\p{Control}/gu, '\uFFFD');
}

/** A whole picture. It needs no style sheet, so drawing programs show it as browsers do. */
export function svgOf(title: string, width: number, height: number, content: string): string {
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" role="img" style="min-width: ${Math.round(0.6 * width)}px" ` +
    `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="${FONT}" ` +
    `font-size="${FONT_SIZE}" color="${INK}" fill="${INK}" text-anchor="middle">` +
    `<title>${escapeXml(title)}</title><rect width="${width}" height="${height}" fill="#fff"/>` +
    `${content}</svg>`
  );
}

export function textAt(x: number, y: number, text: string, attributes = ''): string {
  return `<text x="${x}" y="${y}" dy="0.35em" ${attributes}>${escapeXml(text)}</text>`;
}

type Side = 'bottom' | 'left' | 'right';

/** An axis with its ticks chosen, so that its margin is known before anything is drawn. */
export class Ruler {
  readonly scale: Plot.ScaleOptions;
  readonly ticks: number[];
  /** The room that it needs beside the frame [px]. */
  readonly margin: number;
  private readonly labels: string[];

  constructor(
    private readonly axis: Axis,
    range: Range,
    private readonly side: Side,
    length: number,
    areWhole = false,
  ) {
    const choose = (spacing: number): ReturnType<typeof ticksOf> =>
      ticksOf(axis.scale ?? 'linear', range, Math.max(2, length / spacing), areWhole);
    let chosen = choose(side === 'right' ? 42 : 65);
    const widest = (): number => Math.max(0, ...chosen.labels.map(widthOf));
    if (side === 'bottom' && widest() > 42) chosen = choose(1.7 * widest());
    this.ticks = chosen.ticks;
    this.labels = chosen.labels;
    this.margin = side === 'bottom' ? 52 : widest() + 42;
    this.scale = { type: axis.scale?.startsWith('log') ? 'log' : 'linear', domain: range };
  }

  get mark(): Plot.Markish {
    const text = (_: unknown, k: number): string => this.labels[k];
    const options = { text, tickSize: 5, tickPadding: 4, label: null };
    return this.side === 'bottom'
      ? Plot.axisX(this.ticks, options)
      : Plot.axisY(this.ticks, { ...options, anchor: this.side });
  }

  caption({ left, top, width, height }: Frame): string {
    const { side, margin, axis } = this;
    if (side === 'bottom') return textAt(left + width / 2, top + height + 38, axis.label);
    const x = side === 'left' ? left - margin + 16 : left + width + margin - 16;
    return textAt(0, 0, axis.label, `transform="translate(${x},${top + height / 2}) rotate(-90)"`);
  }
}
