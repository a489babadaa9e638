import { addressOf, allocate } from '../../kernels/arena.js';
import type { Vector } from '../../kernels/kernels.js';
import type { Operator } from '../operator.js';

/** Vectors that the kernels take together. Each is made at its first use: most solves need few. */
export class Basis {
  private readonly vectors: Vector[] = [];
  private readonly addresses: Uint32Array;
  private readonly weights: Float64Array;

  constructor(
    private readonly A: Operator,
    capacity: number,
  ) {
    this.addresses = allocate(Uint32Array, capacity);
    this.weights = allocate(Float64Array, capacity);
  }

  at(k: number): Vector {
    this.vectors[k] ??= this.A.newVector();
    this.addresses[k] = addressOf(this.vectors[k]);
    return this.vectors[k];
  }

  /** out = addend + Σ weights[k] at(k) */
  mix(out: Vector, addend: Vector | undefined, weights: Float64Array): void {
    const { kernels, rows } = this.A;
    this.weights.set(weights);
    kernels.mix(out, addend, this.addresses, weights.length, this.weights, rows);
  }

  /**
   * Takes from vector k its components along the earlier ones, which are orthonormal. Returns those,
   * and then the length of what is left. Collective.
   */
  orthogonalise(k: number): Float64Array {
    const { addresses, weights } = this;
    const { comm, kernels, rows } = this.A;
    const w = this.at(k);
    const column = new Float64Array(k + 1);
    // Classical Gram-Schmidt needs one reduction, and a second pass mends its rounding.
    for (let pass = 0; pass < 2; pass++) {
      kernels.dotEach(weights, addresses, k + 1, w, rows, undefined);
      comm.sumEach(weights.subarray(0, k + 1));
      let squares = weights[k];
      for (let i = 0; i < k; i++) {
        column[i] += weights[i];
        squares -= weights[i] ** 2;
        weights[i] = -weights[i];
      }
      kernels.mix(w, w, addresses, k, weights, rows);
      column[k] = Math.sqrt(Math.max(squares, 0));
    }
    return column;
  }
}
