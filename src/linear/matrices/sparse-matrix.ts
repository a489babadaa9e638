import { allocate, release } from '../../kernels/arena.js';
import type { Precision, Vector } from '../../kernels/kernels.js';
import { accounts, Doing } from '../../support/accounts.js';
import type { Workings } from '../../support/archive.js';
import { cutPairs, type Coefficients, type Shape, type Sparsity } from '../sparsity.js';
import { Matrix, type PivotRule, type Splitting } from './matrix.js';
import { Triangle } from './triangle.js';

/** The entries that couple to other ranks, and their mirror images, which those ranks hold. */
interface Cut {
  readonly pairs: Int32Array;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Vector;
  /** Unscaled: the entries, then the mirrors. */
  readonly originals: Float64Array;
}

type Slices = Pick<Triangle, 'start' | 'columns' | 'values'>;

/** A share above 1 makes up for the higher orders in H. */
const BRIDGE = { share: 1.3, dominance: 0.9 };

/** A splitting with what Gauss-Seidel sweeps need besides, for diagonal pivots. */
export interface Sweeps extends Splitting {
  /** z = (P + U)⁻¹ r */
  solveUpper(z: Vector, r: Vector): void;
  /** out = (D − P + triangle + H) x: all that a sweep with the other triangle left out. Collective. */
  applyRest(out: Vector, x: Vector, triangle: 'lower' | 'upper'): void;
}

/** A matrix of block size 1, for the SIMD kernels. */
export class SparseMatrix extends Matrix {
  readonly diagonal: Vector;
  private readonly lower: Triangle;
  private readonly upper: Triangle;
  private readonly cut: Cut;
  private readonly haloValues: Vector;

  constructor(sparsity: Sparsity, shape: Shape, precision: Precision) {
    super(sparsity, shape, precision);
    const { rows, first, second } = sparsity;
    this.diagonal = this.newVector();
    this.lower = new Triangle(rows, second, first, precision);
    this.upper = new Triangle(rows, first, second, precision);
    this.haloValues = this.newVector(sparsity.haloCount);

    const pairs = cutPairs(sparsity);
    this.cut = {
      pairs,
      rows: allocate(Int32Array, pairs.length),
      columns: allocate(Int32Array, pairs.length),
      values: this.newVector(pairs.length),
      originals: new Float64Array(2 * pairs.length),
    };
    pairs.forEach((pair, k) => {
      this.cut.rows[k] = first[pair];
      this.cut.columns[k] = second[pair] - rows;
    });
  }

  /** What a product reads of the rank's own block. */
  get storedBytes(): number {
    const arrays = [this.lower, this.upper].flatMap(({ start, columns, values }) => [
      start,
      columns,
      values,
    ]);
    return arrays.reduce((bytes, array) => bytes + array.byteLength, this.diagonal.byteLength);
  }

  /** The halo is in flight during the interior work. */
  apply(out: Vector, x: Vector): number {
    return this.multiply(out, x, this.diagonal, this.lower, this.upper);
  }

  split(rule: PivotRule): Sweeps {
    const { kernels, rows, lower: L, upper: U } = this;
    const inverse = this.newVector();
    // D − P, and a triangle with no entries. Only `applyRest` needs them.
    const isDiagonal = rule.kind === 'diagonal';
    const shortfall = this.newVector(isDiagonal ? rows : 0);
    const nothing: Slices = {
      start: allocate(Int32Array, isDiagonal ? L.start.length : 0),
      columns: allocate(Int32Array, 0),
      values: this.newVector(0),
    };
    const sweepDown: Sweeps['solveLower'] = (z, r) =>
      kernels.forwardSweep(z, r, inverse, L.start, L.columns, L.values, L.passes, L.slices);
    const sweepUp: Sweeps['solveBoth'] = (z, r) =>
      kernels.backwardSweep(z, r, inverse, U.start, U.columns, U.values, U.passes, U.slices);
    const solveDiagonal: Sweeps['solveDiagonal'] = (z, r) =>
      kernels.multiplyAndDot(z, inverse, r, rows);
    let bridge = 0;
    return {
      update: () => {
        this.invertPivots(inverse, rule);
        if (rule.bridgesCuts) bridge = this.safeBridge(inverse);
        kernels.subtractPivots(shortfall, this.diagonal, inverse, shortfall.length);
      },
      solveDiagonal,
      solveLower: sweepDown,
      solveUpper(z, r) {
        solveDiagonal(z, r);
        sweepUp(z, r);
      },
      solveBoth: (z, r) => {
        sweepDown(z, r);
        if (bridge > 0) this.bridgeCuts(z, inverse, bridge);
        return sweepUp(z, r);
      },
      applyRest: (out, x, triangle) => {
        if (triangle === 'lower') this.multiply(out, x, shortfall, L, nothing);
        else this.multiply(out, x, shortfall, nothing, U);
      },
    };
  }

  persist(workings: Workings): void {
    const { scales, diagonal, lower, upper, cut } = this;
    workings.arrays(scales, diagonal, lower.values, upper.values, cut.values, cut.originals);
  }

  protected store({ diagonal, upper, lower }: Coefficients): void {
    const { cut, haloValues, sparsity, scales } = this;
    sparsity.halo.begin(scales);
    this.kernels.scaleDiagonal(this.diagonal, diagonal, scales, this.rows);
    this.lower.assign(lower, scales);
    this.upper.assign(upper, scales);
    sparsity.halo.end(haloValues);
    cut.pairs.forEach((pair, k) => {
      cut.values[k] = upper[pair] * (scales[cut.rows[k]] * haloValues[cut.columns[k]]);
      cut.originals[k] = upper[pair];
      cut.originals[cut.pairs.length + k] = lower[pair];
    });
  }

  load({ diagonal, upper, lower }: Coefficients): void {
    const { cut, scales } = this;
    this.kernels.unscaleDiagonal(diagonal, this.diagonal, scales, this.rows);
    this.upper.read(upper, scales);
    if (lower !== upper) this.lower.read(lower, scales);
    cut.pairs.forEach((pair, k) => {
      upper[pair] = cut.originals[k];
      lower[pair] = cut.originals[cut.pairs.length + k];
    });
  }

  private multiply(out: Vector, x: Vector, diagonal: Vector, L: Slices, U: Slices): number {
    const { kernels, cut, haloValues, sparsity } = this;
    const outer = accounts.begin(Doing.product);
    sparsity.halo.begin(x);
    const interior = kernels.sparseProduct(
      out,
      x,
      diagonal,
      L.start,
      L.columns,
      L.values,
      U.start,
      U.columns,
      U.values,
      this.lower.slices,
    );
    sparsity.halo.end(haloValues);
    const { rows, columns, values } = cut;
    const rest = kernels.addHaloProduct(out, x, haloValues, rows, columns, values, rows.length);
    accounts.resume(outer);
    return interior + rest;
  }

  /** The share of H that keeps P − H diagonally dominant, and so definite. 0 if there is no cut. */
  private safeBridge(inverse: Vector): number {
    const { rows, values } = this.cut;
    let largest = 0;
    for (let k = 0, sum = 0; k < rows.length; k++) {
      sum = (rows[k] === rows[k - 1] ? sum : 0) + Math.abs(values[k] * inverse[rows[k]]);
      largest = Math.max(largest, sum);
    }
    largest = this.comm.max(largest);
    return largest > 0 ? Math.min(BRIDGE.share, BRIDGE.dominance / largest) : 0;
  }

  /** y −= share P⁻¹ H y */
  private bridgeCuts(y: Vector, inverse: Vector, share: number): void {
    const { haloValues, sparsity } = this;
    const { rows, columns, values } = this.cut;
    sparsity.halo.begin(y);
    sparsity.halo.end(haloValues);
    for (let k = 0; k < rows.length; k++) {
      y[rows[k]] -= share * inverse[rows[k]] * values[k] * haloValues[columns[k]];
    }
  }

  private invertPivots(inverse: Vector, rule: PivotRule): void {
    const { kernels, rows, scales, cut } = this;
    const { kind, weight = 1, lumping = 0, guardsCuts, entries } = rule;
    const { first, second } = this.sparsity;
    const pivots = allocate(Float64Array, rows);
    kernels.unscaleDiagonal(pivots, this.diagonal, scales, rows);
    for (let k = 0; guardsCuts && k < cut.rows.length; k++) {
      pivots[cut.rows[k]] +=
        0.5 * weight * Math.sign(pivots[cut.rows[k]]) * Math.abs(cut.originals[k]);
    }
    if (kind === 'incomplete') {
      const factorise = ({ upper, lower }: Coefficients): void => {
        const scratch = allocate(Float64Array, rows);
        kernels.incompletePivots(
          pivots,
          scratch,
          upper,
          lower,
          lumping,
          first,
          second,
          first.length,
          rows,
        );
        release(scratch);
      };
      if (entries) factorise(entries as Coefficients);
      else this.withCoefficients(factorise);
    }
    kernels.invertPivots(inverse, weight, pivots, scales, rows);
    release(pivots);
  }
}
