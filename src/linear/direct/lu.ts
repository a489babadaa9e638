import { backSubstitute } from './triangular.js';

/** Gaussian elimination with partial pivoting, of a square matrix stored row by row. */
export class LuFactors {
  /** The pivots that were too small to use. Their unknowns come out as 0. */
  deficiency = 0;
  private readonly exchanges: Int32Array;

  /** Overwrites `factors`, the matrix, with L and U. A pivot of at most `negligible` is not used. */
  constructor(
    private readonly factors: Float64Array,
    private readonly size: number,
    negligible = 0,
    exchangesRows = true,
  ) {
    this.exchanges = new Int32Array(size);
    for (let k = 0; k < size; k++) {
      if (exchangesRows) this.choosePivot(k);
      else this.exchanges[k] = k;
      if (Math.abs(factors[k * size + k]) <= negligible) {
        factors[k * size + k] = Infinity;
        this.deficiency++;
      }
      for (let i = k + 1; i < size; i++) {
        const multiple = (factors[i * size + k] /= factors[k * size + k]);
        if (multiple === 0) continue;
        for (let j = k + 1; j < size; j++)
          factors[i * size + j] -= multiple * factors[k * size + j];
      }
    }
  }

  /** The size of the smallest pivot; 0 if any was not used. */
  get smallestPivot(): number {
    const { factors, size } = this;
    let smallest = this.deficiency > 0 ? 0 : Infinity;
    for (let k = 0; k < size; k++) smallest = Math.min(smallest, Math.abs(factors[k * size + k]));
    return smallest;
  }

  /** Overwrites the right-hand side with the solution. */
  solve(x: Float64Array): void {
    const { factors, size, exchanges } = this;
    for (let i = 0; i < size; i++) {
      let sum = x[exchanges[i]];
      x[exchanges[i]] = x[i];
      for (let j = 0; j < i; j++) sum -= factors[i * size + j] * x[j];
      x[i] = sum;
    }
    backSubstitute(x, factors, size);
  }

  private choosePivot(k: number): void {
    const { factors, size } = this;
    let best = k;
    for (let i = k + 1; i < size; i++) {
      if (Math.abs(factors[i * size + k]) > Math.abs(factors[best * size + k])) best = i;
    }
    this.exchanges[k] = best;
    for (let j = 0; best !== k && j < size; j++) {
      const entry = factors[k * size + j];
      factors[k * size + j] = factors[best * size + j];
      factors[best * size + j] = entry;
    }
  }
}
