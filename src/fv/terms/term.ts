import type { Coefficients } from '../../linear/sparsity.js';

/** How much of an equation an update has made stale. Each level includes the one before. */
export const Stale = { nothing: 0, values: 1, matrix: 2 } as const;
export type Stale = (typeof Stale)[keyof typeof Stale];

/** A term of an equation, integrated over each cell. */
export interface Term {
  /** Brings the term's coefficients to `time`. Collective. */
  update(time: number): Stale;
  /** Adds `sign` times the term, at the present field. `out` has room for a halo. Collective. */
  addTo(out: Float64Array, sign: number): void;
  /** Adds `sign` times the two-point part of the term's derivative by the field. */
  linearise(matrix: Coefficients, sign: number): void;
}
