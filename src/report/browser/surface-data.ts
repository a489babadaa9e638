// What Node hands to the script of the 3D view, as JSON.
import type { Packed } from './slice-data.js';

export interface SurfaceData {
  /** x, y and z of each triangle's corners, as 16-bit shares of the longest side of their box. */
  readonly corners: Packed;
  /** As #rrggbb, for each level. */
  readonly colours: readonly string[];
  /** Each has a byte for a triangle: from 0 to 254 over its range, or 255 for none. */
  readonly layers: readonly {
    readonly levels: Packed;
    readonly range: readonly [string, string];
  }[];
}
