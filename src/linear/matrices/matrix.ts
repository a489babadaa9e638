import type { Precision, Vector } from '../../kernels/kernels.js';
import { Operator } from '../operator.js';
import {
  arraysOf,
  newCoefficients,
  releaseCoefficients,
  type Coefficients,
  type Shape,
  type Sparsity,
} from '../sparsity.js';

/** The pivots P of a splitting A = D + L + U + H, where H couples to other ranks. */
export interface PivotRule {
  /** `diagonal`: P = D. `incomplete`: (P + L) P⁻¹ (P + U) has the diagonal D. */
  readonly kind: 'diagonal' | 'incomplete';
  /** Divides diagonal pivots: the ω of over-relaxation. */
  readonly weight?: number;
  /** The share of its dropped fill that an incomplete factorisation of an M-matrix keeps. */
  readonly lumping?: number;
  /** Adds half of |H| to the pivots, which keeps a sweep from ringing across a cut. */
  readonly guardsCuts?: boolean;
  /** Raises the last diagonal entry of each block by `most` times its share of itself. */
  readonly raise?: { readonly most: number; readonly shares: Float64Array };
  /** Makes `solveBoth` collective, with P − H in place of its middle P, to first order in H. */
  readonly bridgesCuts?: boolean;
}

/** Solves with parts of a rank's own block. z is not r. */
export interface Splitting {
  /** Follows a change in the matrix's entries. */
  update(): void;
  /** z = P⁻¹ r. Returns this rank's r·z. */
  solveDiagonal(z: Vector, r: Vector): number;
  /** z = (P + L)⁻¹ r */
  solveLower(z: Vector, r: Vector): void;
  /** z = (P + U)⁻¹ P (P + L)⁻¹ r. Returns this rank's r·z. */
  solveBoth(z: Vector, r: Vector): number;
}

/**
 * One rank's rows of a distributed matrix.
 *
 * It is held as S A S for a diagonal S, so that neither units nor the range of single precision
 * matter, and that scaled matrix is what solvers see: they find S⁻¹ x from S b.
 */
export abstract class Matrix extends Operator {
  /** Its own storage, if that is the plain coefficients. */
  readonly entries?: Coefficients<Vector>;
  /** S */
  readonly scales: Vector;

  constructor(
    readonly sparsity: Sparsity,
    readonly shape: Shape,
    precision: Precision,
  ) {
    super(sparsity.comm, sparsity.rows * shape.blockSize, precision);
    this.scales = this.newVector();
  }

  /** This rank's u·v, as products return it. No method for a saddle point reads it, so there it is NaN. */
  energy(u: Vector, v: Vector): number {
    return this.shape.isSaddle ? NaN : this.kernels.dot(u, v, this.rows);
  }

  abstract split(rule: PivotRule): Splitting;
  /** Fills in the entries of A, without the scaling. */
  abstract load(coefficients: Coefficients<Vector>): void;
  /** Stores the entries under the present scales. Collective. */
  protected abstract store(coefficients: Coefficients<Vector>): void;

  /** S is `scale` throughout or, without it, |diag A|^−½. Collective. */
  assign(coefficients: Coefficients<Vector>, scale?: number): void {
    if (scale) this.scales.fill(scale);
    else this.kernels.findScales(this.scales, coefficients.diagonal as Float64Array, this.rows);
    this.store(coefficients);
  }

  /** Lends `use` the entries of A, without the scaling. */
  withCoefficients<Result>(use: (coefficients: Coefficients) => Result): Result {
    const coefficients = newCoefficients(this.sparsity, this.shape);
    this.load(coefficients);
    const result = use(coefficients);
    releaseCoefficients(coefficients);
    return result;
  }

  /** Becomes the transpose of `other`, which has the same sparsity. Collective. */
  assignTransposeOf(other: Matrix): void {
    this.scales.set(other.scales);
    other.withCoefficients((coefficients) => {
      for (const blocks of arraysOf(coefficients)) transposeBlocks(blocks, this.shape.blockSize);
      const { diagonal, upper, lower } = coefficients;
      this.store({ diagonal, upper: lower, lower: upper });
    });
  }
}

function transposeBlocks(blocks: Vector, size: number): void {
  for (let at = 0; size > 1 && at < blocks.length; at += size * size) {
    const block = blocks.slice(at, at + size * size);
    block.forEach((_, k) => (blocks[at + k] = block[(k % size) * size + Math.floor(k / size)]));
  }
}
