import type { Box, Interval } from './interval.js';

/** A physical value that is ready to be evaluated. */
export interface Quantity {
  /** May be NaN or infinite where the expression is undefined, as 1/x is at x = 0. */
  at(x: number, y: number, z: number, t: number, T?: number, strainRate?: number): number;
  /** Bounds on its values over a range of places, times and fields. */
  enclose(box: Box): Interval;
  readonly variesInSpace: boolean;
  readonly variesInTime: boolean;
  readonly variesWithField: boolean;
  readonly variesWithStrainRate?: boolean;
}
