import type { Interval } from './interval.js';

/** A function of one variable. */
export interface Curve {
  at(s: number): number;
  enclose(from: number, to: number): Interval;
}

/** A stretch over which a curve is close to a parabola, or else one of no length with a jump in it. */
export interface Piece {
  readonly from: number;
  readonly to: number;
  /** At the start, the middle and the end. */
  readonly values: readonly [number, number, number];
  readonly isJump: boolean;
}

export interface Fineness {
  /** The error that Simpson's rule may make in the mean of a piece with about this value. */
  tolerance(value: number): number;
  /** Once there have been this many pieces, none is divided further. */
  readonly most: number;
}

/** A peak between the samples is looked for if it could be this many tolerances high. */
const HIDDEN = 100;
/** Shares of the whole stretch: the width of a jump, and the least that is searched for a value. */
const NARROWEST = { jump: 4 * Number.EPSILON, undefined: 1 / 256 };

/** By Simpson's rule. */
export const integralOf = ({ from, to, values: [a, b, c] }: Piece): number =>
  ((to - from) * (a + 4 * b + c)) / 6;

/** Visits a curve's pieces in order, for as long as `visit` returns true. None hides a peak or a jump. */
export function subdivide(
  curve: Curve,
  from: number,
  to: number,
  fineness: Fineness,
  visit: (piece: Piece) => boolean,
): void {
  const narrowest = NARROWEST.jump * Math.max(Math.abs(from), Math.abs(to));
  let count = 0;

  function isPlain(a: number, b: number, samples: readonly number[]): boolean {
    if (!samples.some(Number.isFinite)) return b - a < NARROWEST.undefined * (to - from);
    const [least, most] = [Math.min(...samples), Math.max(...samples)];
    const tolerance = fineness.tolerance(samples[2]);
    const fourthDifference =
      samples[0] + samples[4] - 4 * (samples[1] + samples[3]) + 6 * samples[2];
    if (!(Math.abs(fourthDifference) <= 12 * tolerance)) return false;
    const { low, high, mayJump } = curve.enclose(a, b);
    return (
      !mayJump && Math.max(least - low, high - most) <= Math.max(HIDDEN * tolerance, most - least)
    );
  }

  function divide(a: number, b: number, first: number, middle: number, last: number): boolean {
    const m = 0.5 * (a + b);
    if (b - a <= narrowest) {
      const isJump = Math.abs(last - first) > fineness.tolerance(middle);
      return visit({ from: a, to: b, values: [first, middle, last], isJump });
    }
    const [left, right] = [curve.at(0.5 * (a + m)), curve.at(0.5 * (m + b))];
    if (++count < fineness.most && !isPlain(a, b, [first, left, middle, right, last]))
      return divide(a, m, first, left, middle) && divide(m, b, middle, right, last);
    return (
      visit({ from: a, to: m, values: [first, left, middle], isJump: false }) &&
      visit({ from: m, to: b, values: [middle, right, last], isJump: false })
    );
  }

  divide(from, to, curve.at(from), curve.at(0.5 * (from + to)), curve.at(to));
}
