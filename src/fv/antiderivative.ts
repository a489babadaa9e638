import {
  integralOf,
  subdivide,
  type Curve,
  type Fineness,
  type Piece,
} from '../expression/subdivide.js';
import { countBelow } from '../support/bisect.js';

const FINENESS: Fineness = { tolerance: (value) => 1e-7 * Math.abs(value), most: 1e6 };

export interface Integrand {
  at(s: number): number;
  between(from: number, to: number): number;
}

/** Where the curve has no value it adds nothing. */
const sizeOf = (piece: Piece): number => integralOf(piece) || 0;

/** For a curve that is integrated only a few times. */
export function integrand(curve: Curve): Integrand {
  function between(from: number, to: number): number {
    if (to < from) return -between(to, from);
    let sum = 0;
    if (from < to) subdivide(curve, from, to, FINENESS, (piece) => ((sum += sizeOf(piece)), true));
    return Number.isFinite(from + to) ? sum : NaN;
  }
  return { at: curve.at, between };
}

interface Panel {
  readonly from: number;
  readonly to: number;
  readonly pieces: Piece[];
  /** Where each piece ends, and the integral from the panel's start to the piece's. */
  readonly ends: number[];
  readonly sums: number[];
}

/**
 * The same from a table of parabolas, so that integrals over adjoining ranges add up exactly. It is
 * made in panels between powers of two, each when it is first needed.
 */
export class Antiderivative implements Integrand {
  private readonly panels = new Map<number, Panel>();
  private last?: Panel;

  constructor(private readonly curve: Curve) {}

  at(s: number): number {
    return this.curve.at(s);
  }

  between(from: number, to: number): number {
    if (!Number.isFinite(from + to)) return NaN;
    if (to < from) return -this.between(to, from);
    let sum = 0;
    for (let start = from; start < to;) {
      const panel = this.panelAt(start);
      const end = Math.min(to, panel.to);
      sum += integralIn(panel, start, end);
      start = end;
    }
    return sum;
  }

  private panelAt(s: number): Panel {
    if (this.last && this.last.from <= s && s < this.last.to) return this.last;
    let [from, to] = s < 0 ? [-1, 0] : [0, 1];
    while (s >= to) [from, to] = [to, 2 * to];
    while (s < from) [from, to] = [2 * from, from];
    const panel = this.panels.get(from) ?? this.tabulate(from, to);
    this.panels.set(from, panel);
    return (this.last = panel);
  }

  private tabulate(from: number, to: number): Panel {
    const panel: Panel = { from, to, pieces: [], ends: [], sums: [0] };
    subdivide(this.curve, from, to, FINENESS, (piece) => {
      panel.sums.push(panel.sums[panel.pieces.length] + sizeOf(piece));
      panel.pieces.push(piece);
      panel.ends.push(piece.to);
      return true;
    });
    return panel;
  }
}

function integralIn({ pieces, ends, sums }: Panel, from: number, to: number): number {
  const [first, last] = [countBelow(ends, from), countBelow(ends, to)];
  if (first === last) return integralOver(pieces[first], from, to);
  return (
    integralOver(pieces[first], from, ends[first]) +
    (sums[last] - sums[first + 1]) +
    integralOver(pieces[last], ends[last - 1], to)
  );
}

/** Over a part of a piece. It takes no difference of integrals, so a short range keeps its digits. */
function integralOver(piece: Piece, from: number, to: number): number {
  const [a, b, c] = piece.values;
  const length = piece.to - piece.from;
  const [u, v] = [(from - piece.from) / length, (to - piece.from) / length];
  const mean =
    a +
    (2 * b - 1.5 * a - 0.5 * c) * (u + v) +
    ((2 * (a + c) - 4 * b) * (u * u + u * v + v * v)) / 3;
  return (to - from) * mean || 0;
}
