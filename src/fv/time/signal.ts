import {
  integralOf,
  subdivide,
  type Curve,
  type Fineness,
  type Piece,
} from '../../expression/subdivide.js';

/** A share of the signal's range. */
const TOLERANCE = 1e-4;
const MOST_PIECES = 5000;

/** What a signal does over some time, up to its first jump. */
export interface Course {
  /** When that comes, if there is one [s]. */
  readonly jump: number;
  readonly integral: number;
  readonly last: number;
  /** The farthest that it strays from the straight line between its ends. */
  readonly bend: number;
}

/** A value of the case as a function of time. */
export class Signal {
  /** Over the whole run. */
  readonly range: number;
  /** ∫ |f − mean| dt over the run, which for a pulse is twice its area. */
  readonly area: number;
  private fineness: Fineness;

  constructor(
    private readonly curve: Curve,
    end: number,
  ) {
    const { low, high } = curve.enclose(0, end);
    const width = Number.isFinite(high - low) ? high - low : Math.abs(curve.at(end));
    this.fineness = { tolerance: () => TOLERANCE * width, most: MOST_PIECES };
    const pieces = this.piecesOver(0, end, false).filter(({ values }) =>
      values.every(Number.isFinite),
    );
    const values = pieces.flatMap((piece) => piece.values);
    const range = (this.range =
      values.reduce((a, b) => Math.max(a, b), -Infinity) -
      values.reduce((a, b) => Math.min(a, b), Infinity));
    const mean = pieces.reduce((sum, piece) => sum + integralOf(piece), 0) / end;
    this.area = pieces.reduce(
      (sum, piece) => sum + Math.abs(integralOf(piece) - mean * (piece.to - piece.from)),
      0,
    );
    if (range > 0) this.fineness = { tolerance: () => TOLERANCE * range, most: MOST_PIECES };
  }

  over(from: number, to: number): Course {
    const pieces = this.piecesOver(from, to, true);
    const final = pieces[pieces.length - 1];
    const jump = final.isJump ? final.from : Infinity;
    const [first, last] = [pieces[0].values[0], final.values[final.isJump ? 0 : 2]];
    const slope = (last - first) / (Math.min(to, jump) - from);
    let [integral, bend] = [0, 0];
    for (const piece of final.isJump ? pieces.slice(0, -1) : pieces) {
      integral += integralOf(piece);
      piece.values.forEach((value, k) => {
        const time = piece.from + 0.5 * k * (piece.to - piece.from);
        bend = Math.max(bend, Math.abs(value - first - slope * (time - from)));
      });
    }
    return { jump, integral, last, bend };
  }

  private piecesOver(from: number, to: number, stopsAtJump: boolean): Piece[] {
    const pieces: Piece[] = [];
    subdivide(this.curve, from, to, this.fineness, (piece) => {
      pieces.push(piece);
      return !(stopsAtJump && piece.isJump);
    });
    return pieces;
  }
}
