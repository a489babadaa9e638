// What Node hands to the page's script, as JSON.

/** Bytes, deflated and then in base 64. */
export type Packed = string;

export interface ColourScale {
  readonly range: readonly [number, number];
  /** The ticks and label of its colour bar, as SVG. */
  readonly bar: string;
}

export interface Frame extends ColourScale {
  /** A byte for each cell: from 0 to 254 over the range, or 255 if it has no finite value. */
  readonly levels: Packed;
}

export interface Layer {
  /** One for each time, where there was room for it. */
  readonly frames: readonly (Frame | null)[];
  readonly overall: ColourScale;
  /** Which of the streamlines go with it, or −1 for none. */
  readonly flow: number;
}

export interface SliceData {
  readonly width: number;
  readonly height: number;
  /** 32-bit pairs, as `runsOf` gives them. */
  readonly runs: Packed;
  /** As #rrggbb, for each level. */
  readonly colours: readonly string[];
  readonly times: readonly string[];
  readonly layers: readonly Layer[];
  /** For each vector field, a path for each time. */
  readonly streamlines: readonly (readonly string[])[];
  /** A 16-bit zone for each cell, if the mesh has any. */
  readonly zones?: Packed;
  /** A 16-bit rank for each cell, and each rank's colour. */
  readonly partition?: { readonly ranks: Packed; readonly colours: readonly string[] };
}
