import { addressOf, allocate, LINE_BYTES } from '../kernels/arena.js';
import type { Vector } from '../kernels/kernels.js';
import type { SolverState } from '../support/archive.js';
import type { Matrix } from './matrices/matrix.js';

const CAPACITY = 10;
/** A full space shrinks to the span of this many of the latest solutions. */
const SOLUTIONS_KEPT = 6;
/** An image with less than this share of its square outside the earlier ones is not used. */
const SMALLEST_PIVOT = 1e-5;
/** A solution with less than this share outside the later ones is rounding noise. */
const SMALLEST_NOVELTY = 1e-7;

interface Pair {
  readonly direction: Vector;
  readonly image: Vector;
}

/**
 * Earlier corrections u and their images c = J u under the true operator. The combination that
 * best cancels a residual then costs no product with J. The images stay close to orthogonal by
 * themselves, since each answers a residual from which the earlier ones were removed.
 */
export class SearchSpace {
  private size = 0;
  /** Set until the last image has its place in `gram`, which the next pass over the images gives it. */
  private isPending = false;
  private readonly pairs: Pair[] = [];
  /** The addresses of the pairs' vectors. */
  private readonly directions = allocate(Uint32Array, CAPACITY);
  private readonly images = allocate(Uint32Array, CAPACITY);
  /** Products of the images with each other. */
  private readonly gram = Array.from({ length: CAPACITY }, () => new Float64Array(CAPACITY));
  private readonly factor = Array.from({ length: CAPACITY }, () => new Float64Array(CAPACITY));
  /** The latest solutions as combinations of the directions, newest first. */
  private solutions: Float64Array[] = [];
  /** Those of the last fit, of which so many make the step. The second half is scratch. */
  private readonly weights = allocate(Float64Array, 2 * CAPACITY);
  private used = 0;
  private readonly table = allocate(Float64Array, CAPACITY * SOLUTIONS_KEPT);
  private readonly scratch = allocate(Uint8Array, LINE_BYTES * SOLUTIONS_KEPT);

  constructor(private readonly A: Matrix) {}

  clear(): void {
    [this.size, this.isPending] = [0, false];
    this.solutions = [new Float64Array(CAPACITY)];
  }

  beginSolution(): void {
    this.solutions.unshift(new Float64Array(CAPACITY));
    this.solutions.length = Math.min(this.solutions.length, SOLUTIONS_KEPT);
  }

  /**
   * Finds the least-squares answer to `defect`, and counts `scale` times it towards the present
   * solution. Returns the pair to fill next, whose image holds what is left of the defect, and its length.
   */
  fit(defect: Vector, scale: number): Pair & { readonly length: number } {
    const { A, weights } = this;
    this.multiplyImages(defect, this.size, this.isPending);
    if (this.size === CAPACITY) this.shrink();
    const size = (this.used = this.size);
    const next = this.pairs[size] ?? this.newPair();
    this.solveNormalEquations();
    for (let k = 0; k < size; k++) {
      this.solutions[0][k] += scale * weights[k];
      weights[k] = -weights[k];
    }
    const square = A.kernels.mix(next.image, defect, this.images, size, weights, A.rows);
    return { ...next, length: Math.sqrt(A.comm.sum(square)) };
  }

  /** Counts the direction of the pair that `fit` gave out towards the step. */
  extendStep(): void {
    this.weights[this.used++] = -1;
  }

  /** Adds `scale` times the step to the unknowns, outside the matrix's scaling. */
  addStep(unknowns: Float64Array, scale: number): void {
    const { A, directions, used, weights } = this;
    A.kernels.addMixFromScaled(unknowns, -scale, A.scales, directions, used, weights, A.rows);
  }

  /** Takes in the pair that `fit` gave out, `scale` times which went into the present solution. */
  accept(scale: number): void {
    this.isPending = true;
    this.solutions[0][this.size++] = scale;
  }

  /** Follows the operator as it gains a diagonal. */
  shift(diagonal: Vector): void {
    for (let k = 0; k < this.size; k++) {
      const { direction, image } = this.pairs[k];
      this.A.kernels.addProduct(image, 1, diagonal, direction, this.A.rows);
      this.multiplyImages(image, k + 1, false);
      this.setGram(k, 0);
    }
    this.isPending = false;
  }

  persist(solverState: SolverState): void {
    this.size = solverState.value('pairs', this.size);
    this.isPending = solverState.value('isPairPending', this.isPending);
    this.solutions.length = solverState.value('solutions', this.solutions.length);
    this.solutions = Array.from(this.solutions, (saved) => saved ?? new Float64Array(CAPACITY));
    solverState.arrays(...this.gram, ...this.solutions);
    for (let k = 0; k < this.size; k++) {
      const { direction, image } = this.pairs[k] ?? this.newPair();
      solverState.arrays(direction, image);
    }
  }

  private newPair(): Pair {
    const pair = { direction: this.A.newVector(), image: this.A.newVector() };
    this.directions[this.pairs.length] = addressOf(pair.direction);
    this.images[this.pairs.length] = addressOf(pair.image);
    this.pairs.push(pair);
    return pair;
  }

  /** Takes one image's products with those up to it from the weights, from place `first` on. */
  private setGram(last: number, first: number): void {
    for (let k = 0; k <= last; k++)
      this.gram[k][last] = this.gram[last][k] = this.weights[first + k];
  }

  /** Leaves the products in the weights. `withLast` also finds the last image's row of `gram`. */
  private multiplyImages(x: Vector, count: number, withLast: boolean): void {
    const { A, weights } = this;
    A.kernels.dotEach(
      weights,
      this.images,
      count,
      x,
      A.rows,
      withLast ? this.pairs[count - 1].image : undefined,
    );
    A.comm.sumEach(weights.subarray(0, withLast ? 2 * count : count));
    if (withLast) this.setGram(count - 1, count);
    this.isPending &&= !withLast;
  }

  /** weights ← gram⁻¹ weights, by Cholesky. A dependent image gets an infinite pivot: no weight. */
  private solveNormalEquations(): void {
    const { size, gram, factor: L, weights } = this;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) {
        let rest = gram[i][j];
        for (let k = 0; k < j; k++) rest -= L[i][k] * L[j][k];
        if (j < i) L[i][j] = rest / L[j][j];
        else L[i][i] = rest > SMALLEST_PIVOT * gram[i][i] ? Math.sqrt(rest) : Infinity;
      }
      for (let k = 0; k < i; k++) weights[i] -= L[i][k] * weights[k];
      weights[i] /= L[i][i];
    }
    for (let i = size - 1; i >= 0; i--) {
      for (let k = i + 1; k < size; k++) weights[i] -= L[k][i] * weights[k];
      weights[i] /= L[i][i];
    }
  }

  /** Replaces the pairs by ones that span the latest solutions and have orthonormal images. The weights follow. */
  private shrink(): void {
    const { A, size, table, scratch, weights } = this;
    const kept: Float64Array[] = [];
    this.solutions = this.solutions.map((solution) => {
      const coordinates = new Float64Array(CAPACITY);
      const largest = Math.max(...solution.map(Math.abs));
      if (largest === 0) return coordinates;
      const rest = solution.map((weight) => weight / largest);
      const length = Math.sqrt(this.product(rest, rest));
      kept.forEach((unit, j) => {
        const share = this.product(unit, rest);
        for (let k = 0; k < size; k++) rest[k] -= share * unit[k];
        coordinates[j] = largest * share;
      });
      const novelty = Math.sqrt(this.product(rest, rest));
      if (novelty > SMALLEST_NOVELTY * length) {
        coordinates[kept.length] = largest * novelty;
        kept.push(rest.map((weight) => weight / novelty));
      }
      return coordinates;
    });

    kept.forEach((unit, j) => table.set(unit, j * size));
    for (const basis of [this.directions, this.images]) {
      A.kernels.changeBasis(basis, size, table, kept.length, scratch, A.rows);
    }
    weights.set(kept.map((unit) => unit.reduce((sum, share, k) => sum + share * weights[k], 0)));
    this.size = kept.length;
    this.gram.forEach((row, i) => (row.fill(0)[i] = 1));
  }

  /** The product of the images of two combinations. */
  private product(a: Float64Array, b: Float64Array): number {
    let sum = 0;
    for (let i = 0; i < this.size; i++) {
      for (let j = 0; j < this.size; j++) sum += a[i] * this.gram[i][j] * b[j];
    }
    return sum;
  }
}
