import type { Coefficients } from '../../linear/sparsity.js';
import type { Dependence } from '../property.js';

/** How much of an equation an update has made stale. Each level includes the one before. */
export const Stale = { nothing: 0, values: 1, matrix: 2 } as const;
export type Stale = (typeof Stale)[keyof typeof Stale];

/** A term of an equation, integrated over each cell. */
export interface Term {
  /** That of its coefficients. One that varies with the field makes the equation nonlinear. */
  readonly dependence: Dependence;
  /** Whether its part of the matrix stays as it is. */
  readonly keepsMatrix: boolean;
  /** Whether it has a part that `linearise` leaves out. */
  readonly isCorrected?: boolean;
  /** Such terms go into the matrix last, and only they need fill its lower part. */
  readonly isUnsymmetric?: boolean;
  /** Whether a limiter makes it nonlinear in the field, though its coefficients are not. */
  readonly isLimited?: boolean;
  /** Whether it is worked out in single precision, until `widen` is called. */
  readonly isSingle?: boolean;
  widen?(): void;
  /** Raises each cell's capacity / step to what an explicit scheme of this order needs for it. */
  restrictStep?(rates: Float64Array, order: 1 | 2): void;
  /** What the term makes inside this rank's cells, as opposed to moving it through faces. */
  produced?(): number;
  /** Brings the term's coefficients to `time` and to the present field. Collective. */
  update(time: number): Stale;
  /** Adds `sign` times the term, at the present field. `out` has room for a halo. Collective. */
  addTo(out: Float64Array, sign: number): void;
  /** Adds `sign` times the two-point part of the term's derivative by the field. */
  linearise(matrix: Coefficients, sign: number): void;
}
