import { allocate } from '../../kernels/arena.js';
import { clear, copy, kernels } from '../../kernels/kernels.js';

/**
 * At each of many points, one small system that ties the phases together:
 *
 *     ground_k x_k + Σ_l link_kl (x_k − x_l) = b_k.
 *
 * Elimination only adds positive numbers, so a link may be any number of times the grounds.
 */
export class PartialElimination {
  private readonly pivots: Float64Array[];
  /** For l above k. Once factored, each is its share of pivot k. */
  private readonly links: Float64Array[][];
  private readonly ground: Float64Array;
  private readonly share: Float64Array;

  constructor(
    phases: number,
    private readonly points: number,
  ) {
    const newArray = (): Float64Array => allocate(Float64Array, points);
    this.pivots = Array.from({ length: phases }, newArray);
    this.links = this.pivots.map((_, k) => this.pivots.slice(k + 1).map(newArray));
    [this.ground, this.share] = [newArray(), newArray()];
  }

  /** Starts a new system. */
  reset(grounds: readonly Float64Array[]): void {
    const { pivots, points } = this;
    pivots.forEach((pivot, k) => kernels.combine(pivot, 1, grounds[k], 0, grounds[k], points));
    for (const link of this.links.flat()) clear(link);
  }

  link(k: number, l: number, scale: number, strengths: Float64Array): void {
    const link = this.links[Math.min(k, l)][Math.abs(k - l) - 1];
    kernels.combine(link, 1, link, scale, strengths, this.points);
  }

  factor(): void {
    const { pivots, links, ground, share, points } = this;
    links.forEach((row, k) => {
      copy(ground, pivots[k]);
      for (const link of row) kernels.combine(pivots[k], 1, pivots[k], 1, link, points);
      row.forEach((link, i) => {
        const l = k + 1 + i;
        kernels.divideEach(share, link, pivots[k], points);
        kernels.addProduct(pivots[l], 1, share, ground, points);
        links[l].forEach((onward, j) =>
          kernels.addProduct(onward, 1, share, row[i + 1 + j], points),
        );
        copy(link, share);
      });
    });
  }

  /** Turns b into x. */
  solve(x: readonly Float64Array[]): void {
    const { pivots, links, points } = this;
    links.forEach((row, k) =>
      row.forEach((share, i) => kernels.addProduct(x[k + 1 + i], 1, share, x[k], points)),
    );
    for (let k = links.length - 1; k >= 0; k--) {
      kernels.divideEach(x[k], x[k], pivots[k], points);
      links[k].forEach((share, i) => kernels.addProduct(x[k], 1, share, x[k + 1 + i], points));
    }
  }
}
