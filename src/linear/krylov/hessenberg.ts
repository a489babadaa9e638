import { backSubstitute } from '../direct/triangular.js';

/** Minimises ‖β e₁ − H y‖ as the Hessenberg matrix H grows, by Givens rotations. */
export class HessenbergProblem {
  /** The columns of H so far. */
  size = 0;
  private readonly triangle: Float64Array;
  private readonly cosines: Float64Array;
  private readonly sines: Float64Array;
  /** β e₁, rotated. */
  private readonly target: Float64Array;

  constructor(private readonly capacity: number) {
    this.triangle = new Float64Array(capacity * capacity);
    this.cosines = new Float64Array(capacity);
    this.sines = new Float64Array(capacity);
    this.target = new Float64Array(capacity + 1);
  }

  get residual(): number {
    return Math.abs(this.target[this.size]);
  }

  reset(beta: number): void {
    this.size = 0;
    this.target.fill(0)[0] = beta;
  }

  /** Overwrites the column. Leaves it out if what it adds to the earlier ones is negligible. */
  append(column: Float64Array, isNegligible: (pivot: number) => boolean): void {
    const k = this.size;
    for (let i = 0; i < k; i++) this.rotate(column, i);
    const pivot = Math.hypot(column[k], column[k + 1]);
    if (isNegligible(pivot)) return;

    this.cosines[k] = column[k] / pivot;
    this.sines[k] = column[k + 1] / pivot;
    this.rotate(column, k);
    this.rotate(this.target, k);
    for (let i = 0; i <= k; i++) this.triangle[i * this.capacity + k] = column[i];
    this.size++;
  }

  solve(): Float64Array {
    const y = this.target.slice(0, this.size);
    backSubstitute(y, this.triangle, this.size, this.capacity);
    return y;
  }

  private rotate(v: Float64Array, i: number): void {
    const [c, s] = [this.cosines[i], this.sines[i]];
    [v[i], v[i + 1]] = [c * v[i] + s * v[i + 1], c * v[i + 1] - s * v[i]];
  }
}
