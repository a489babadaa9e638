import { shorten } from '../support/text.js';
import { textAt, widthOf } from './drawing.js';
import type { Series } from './page.js';

export interface Key {
  readonly name: string;
  readonly colour: string;
  readonly style: NonNullable<Series['style']> | 'area';
  readonly place?: number | 'ink';
}

const DASHES = [undefined, '9 3', '2 3', '9 3 2 3', '13 5', '5 2 1 2 1 2'];
const SYMBOLS = ['circle', 'square', 'triangle', 'diamond', 'star', 'cross'] as const;
const OUTLINES = [
  'M-3.5,0a3.5,3.5 0 1 0 7,0a3.5,3.5 0 1 0-7,0',
  'M-3,-3h6v6h-6z',
  'M0,-5L4.4,2.5H-4.4z',
  'M0,-5.4L3.1,0L0,5.4L-3.1,0z',
  'M0,-5.4L1.2,-1.7H5.2L2,.6L3.2,4.4L0,2.1L-3.2,4.4L-2,.6L-5.2,-1.7H-1.2z',
  'M-4,-1.3H-1.3V-4H1.3V-1.3H4V1.3H1.3V4H-1.3V1.3H-4z',
];

/** Series differ in their dashes and symbols, so they can be told apart in greyscale too. */
export function lookOf(
  style: Key['style'],
  place: Key['place'],
): { dashes?: string; symbol: (typeof SYMBOLS)[number]; outline: string } {
  const k = typeof place === 'number' ? place % SYMBOLS.length : 0;
  const shape = style === 'points' ? k : 0;
  return {
    dashes: style === 'guide' ? '6 4' : DASHES[k],
    symbol: SYMBOLS[shape],
    outline: OUTLINES[shape],
  };
}

const ROW_HEIGHT = 21;
const SWATCH_WIDTH = 24;

function swatch({ colour, style, place }: Key): string {
  const { dashes, outline } = lookOf(style, place);
  const line = `<path d="M0,0h${SWATCH_WIDTH}" stroke="${colour}" stroke-width="1.75" stroke-dasharray="${dashes ?? 'none'}"/>`;
  const dot = `<path d="${outline}" transform="translate(${SWATCH_WIDTH / 2})" stroke="${colour}"`;
  return {
    line,
    guide: line,
    points: `${line}${dot} fill="${colour}"/>`,
    markers: `${dot} fill="none" stroke-width="1.25"/>`,
    squares: `<rect x="${SWATCH_WIDTH / 2 - 3}" y="-3" width="6" height="6" fill="${colour}"/>`,
    area: `<rect x="${SWATCH_WIDTH - 13}" y="-6.5" width="13" height="13" fill="${colour}"/>`,
  }[style];
}

/** Keys in as few rows as fit, at the top of a figure, where they can hide no data. */
export function legendOf(
  keys: readonly Key[],
  left: number,
  width: number,
): { svg: string; height: number } {
  const names = keys.map(({ name }) => shorten(name));
  const lengths = names.map((name) => Math.round(SWATCH_WIDTH + 24 + 0.88 * widthOf(name)));
  const widthsFor = (columns: number): number[] =>
    Array.from({ length: columns }, (_, column) =>
      Math.max(0, ...lengths.filter((_, k) => k % columns === column)),
    );
  const sum = (terms: number[]): number => terms.reduce((a, b) => a + b, 0);
  let rows = 1;
  while (rows < keys.length && sum(widthsFor(Math.ceil(keys.length / rows))) > width) rows++;

  const widths = widthsFor(Math.ceil(keys.length / rows));
  const entries = keys.map((key, k) => {
    const x = left + sum(widths.slice(0, k % widths.length));
    const y = 16 + ROW_HEIGHT * Math.floor(k / widths.length);
    const label = textAt(SWATCH_WIDTH + 6, 0, names[k], 'text-anchor="start"');
    return `<g transform="translate(${x},${y})">${swatch(key)}${label}</g>`;
  });
  return { svg: entries.join(''), height: 14 + (keys.length > 0 ? ROW_HEIGHT * rows : 0) };
}
