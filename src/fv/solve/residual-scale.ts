/** A sum of sizes cannot be trusted below this share of the terms that cancel in it. */
export const ROUNDING = 4 * Number.EPSILON;

/** A field that has died away to this share of its largest size so far is judged as if it stayed there. */
export const AT_REST = 1e-4;

/** What an imbalance is judged against: a `typical` size, and the least that `rounding` leaves. */
export interface ResidualScale {
  readonly typical: number;
  readonly rounding: number;
}

/** An imbalance over its typical size, or over whatever makes rounding just meet the tolerance. */
export const relative = (
  size: number,
  { typical, rounding }: ResidualScale,
  tolerance: number,
): number => size && size / Math.max(typical, rounding / tolerance);
