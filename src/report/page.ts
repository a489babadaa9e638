// What a report is made of. It is plain data, and all its strings are shown as text.

export interface Series {
  /** A series with an empty name is left out of the legend. */
  readonly name: string;
  readonly x: readonly number[];
  readonly y: readonly number[];
  /** The ends of an error bar at each point. */
  readonly low?: readonly number[];
  readonly high?: readonly number[];
  /** Measurements are `points`, joined by a line; a `guide` is a dashed ideal or a projection. */
  readonly style?: 'line' | 'points' | 'markers' | 'squares' | 'guide';
  /** A place in the palette, or `ink` for black. By default, the series' own place. */
  readonly colour?: number | 'ink';
}

export interface Axis {
  readonly label: string;
  readonly scale?: 'linear' | 'log' | 'log2';
  readonly range?: readonly [number, number];
}

interface Figure {
  readonly title: string;
  readonly caption?: string;
}

export interface LineChart extends Figure {
  readonly kind: 'lines';
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
}

/** A stacked bar for each category. */
export interface BarChart extends Figure {
  readonly kind: 'bars';
  readonly categoryLabel: string;
  readonly valueLabel: string;
  readonly categories: readonly string[];
  readonly parts: readonly { readonly name: string; readonly values: readonly number[] }[];
}

export type Chart = LineChart | BarChart;

export interface Table extends Figure {
  readonly kind: 'table';
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

export interface Facts extends Figure {
  readonly kind: 'facts';
  readonly rows: readonly (readonly [label: string, text: string])[];
}

/** A figure that brings its own markup, which must be safe, and a script of `browser/`. */
export interface Widget extends Figure {
  readonly kind: 'widget';
  readonly html: string;
  readonly script?: string;
  readonly isWide?: boolean;
}

export type Block = Chart | Table | Facts | Widget;

export interface Page {
  readonly title: string;
  readonly subtitle?: string;
  readonly blocks: readonly Block[];
}

/** That of a figure on paper, whose text is then 8 pt [mm]. */
export type PrintSize = Readonly<Record<'width' | 'height', number>>;
