import { allocate } from '../../kernels/arena.js';
import { evaluate } from '../../kernels/formula.js';

/** What ties two phases together at each point. */
export interface Exchange {
  readonly members: readonly number[];
  /** The force for unit slip, and what its derivative by the slip has beyond that. */
  readonly drag: Float64Array;
  readonly slope?: Float64Array;
  readonly virtualMass?: Float64Array;
}

/**
 * Partial elimination (Spalding 1980). At each of many points, one small system ties the phases:
 *
 *     a_k x_k + Σ_l K_kl (x_k − x_l) = b_k.
 *
 * Elimination only adds positive numbers, so a drag coefficient K may be any number of times the
 * diagonals a.
 */
export class PartialElimination {
  /** Set these to a before `factor`, which turns them into pivots. */
  readonly diagonals: Float64Array[];
  /** K for l above k. Once factored, each is its share of pivot k. */
  private readonly couplings: Float64Array[][];
  private readonly spare: Float64Array;

  constructor(
    phases: number,
    private readonly points: number,
  ) {
    const newArray = (): Float64Array => allocate(Float64Array, points);
    this.diagonals = Array.from({ length: phases }, newArray);
    this.couplings = this.diagonals.map((_, k) => this.diagonals.slice(k + 1).map(newArray));
    this.spare = newArray();
  }

  /** `pairs` give K = drag + slope + rate × virtual mass. Phases in no pair have none. */
  factor(pairs: readonly Exchange[], rate: number): void {
    const { diagonals: a, couplings, spare: own } = this;
    const formula = evaluate(this.points);
    couplings.forEach((row, k) =>
      row.forEach((K, i) => {
        const pair = pairs.find(
          ({ members }) => members.includes(k) && members.includes(k + 1 + i),
        );
        formula`${K} = ${pair?.drag ?? 0} + ${pair?.slope ?? 0} + ${rate} * ${pair?.virtualMass ?? 0}`;
      }),
    );
    couplings.forEach((row, k) => {
      if (row.length === 0) return;
      formula`${own} = ${a[k]}; ${a[k]} += ${row[0]}`;
      for (const K of row.slice(1)) formula`${a[k]} += ${K}`;
      row.forEach((K, i) => {
        const l = k + 1 + i;
        formula`${K} = ${K} / ${a[k]}; ${a[l]} += ${K} * ${own}`;
        couplings[l].forEach((onward, j) => formula`${onward} += ${K} * ${row[i + 1 + j]}`);
      });
    });
  }

  /** Turns b into x. */
  solve(x: readonly Float64Array[]): void {
    const { diagonals: a, couplings } = this;
    const formula = evaluate(this.points);
    const last = x.length - 1;
    const eliminate = (k: number): void =>
      couplings[k].forEach((share, i) => formula`${x[k + 1 + i]} += ${share} * ${x[k]}`);
    if (last === 0) return formula`${x[0]} = ${x[0]} / ${a[0]}`;
    for (let k = 0; k < last - 1; k++) eliminate(k);
    const [y, z, share] = [x[last - 1], x[last], couplings[last - 1][0]];
    formula`${z} = (${z} + ${share} * ${y}) / ${a[last]}; ${y} = ${y} / ${a[last - 1]} + ${share} * ${z}`;
    for (let k = last - 2; k >= 0; k--) {
      formula`${x[k]} = ${x[k]} / ${a[k]}`;
      couplings[k].forEach((part, i) => formula`${x[k]} += ${part} * ${x[k + 1 + i]}`);
    }
  }
}
