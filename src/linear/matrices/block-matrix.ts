import { allocate } from '../../kernels/arena.js';
import { copy, type Precision, type Vector } from '../../kernels/kernels.js';
import { accounts, Doing } from '../../support/accounts.js';
import {
  cutPairs,
  newCoefficients,
  type Coefficients,
  type Shape,
  type Sparsity,
} from '../sparsity.js';
import { Matrix, type PivotRule, type Splitting } from './matrix.js';

const PARTS = ['diagonal', 'upper', 'lower'] as const;

/**
 * A matrix of small dense blocks. The unknowns of a block lie side by side in its vectors. Blocks
 * are too large to keep twice, so it works on the coefficients as they are, and scales nothing.
 */
export class BlockMatrix extends Matrix {
  /** Adds to a product the couplings that the sparsity has no room for. Collective. */
  addFarProduct?: (out: Vector, x: Vector) => void;
  private readonly size: number;
  private readonly cut: Int32Array;
  private readonly haloValues: Vector;
  private readonly pairs: [start: Int32Array, second: Int32Array, rows: number, size: number];

  /** Its entries may be written in place. */
  constructor(
    sparsity: Sparsity,
    shape: Shape,
    precision: Precision,
    override readonly entries: Coefficients<Vector> = newCoefficients<Vector>(
      sparsity,
      shape,
      precision.Vector,
    ),
  ) {
    super(sparsity, shape, precision);
    const { rows, haloCount, first, second } = sparsity;
    this.size = shape.blockSize;
    this.scales.fill(1);
    this.cut = cutPairs(sparsity);
    this.haloValues = this.newVector(this.size * haloCount);
    const start = allocate(Int32Array, rows + 1);
    this.kernels.findRowStarts(start, first, first.length, rows);
    this.pairs = [start, second, rows, this.size];
  }

  apply(out: Vector, x: Vector): number {
    const { kernels, entries, size, cut, haloValues } = this;
    const { halo, rows, first, second } = this.sparsity;
    const outer = accounts.begin(Doing.product);
    halo.begin(x, size);
    kernels.blockProduct(out, x, entries.diagonal, entries.lower, entries.upper, ...this.pairs);
    halo.end(haloValues, size);
    if (cut.length > 0)
      kernels.addHaloBlocks(
        out,
        entries.upper,
        haloValues,
        cut,
        first,
        second,
        cut.length,
        rows,
        size,
      );
    this.addFarProduct?.(out, x);
    accounts.resume(outer);
    return this.energy(out, x);
  }

  split(rule: PivotRule): Splitting {
    const { kernels, size, entries, pairs } = this;
    const { rows } = this.sparsity;
    const inverse = this.newVector(this.entries.diagonal.length);
    const solveLower: Splitting['solveLower'] = (z, r) => {
      if (z !== r) copy(z, r);
      kernels.forwardBlockSweep(z, inverse, entries.lower, ...pairs);
    };
    return {
      update: () => this.invertPivots(inverse, rule),
      solveDiagonal: (z, r) => {
        kernels.multiplyBlocks(z, inverse, r, rows, size);
        return this.energy(z, r);
      },
      solveLower,
      solveBoth: (z, r) => {
        solveLower(z, r);
        kernels.backwardBlockSweep(z, inverse, entries.upper, ...pairs);
        return this.energy(z, r);
      },
    };
  }

  override assign(coefficients: Coefficients<Vector>): void {
    this.store(coefficients);
  }

  load(coefficients: Coefficients<Vector>): void {
    if (coefficients !== this.entries)
      for (const part of PARTS) coefficients[part].set(this.entries[part]);
  }

  protected store(coefficients: Coefficients<Vector>): void {
    if (coefficients !== this.entries)
      for (const part of PARTS) this.entries[part].set(coefficients[part]);
  }

  private invertPivots(pivots: Vector, { kind, weight = 1, guardsCuts, raise }: PivotRule): void {
    const { size, entries } = this;
    const { first } = this.sparsity;
    const area = size * size;
    copy(pivots, entries.diagonal);
    if (raise)
      this.kernels.raiseLastEntries(pivots, raise.most, raise.shares, this.sparsity.rows, size);
    for (const k of guardsCuts ? this.cut : []) {
      for (let c = 0; c < area; c += size + 1) {
        const at = first[k] * area + c;
        pivots[at] += 0.5 * weight * Math.sign(pivots[at]) * Math.abs(entries.upper[k * area + c]);
      }
    }
    const upper = kind === 'incomplete' ? entries.upper : undefined;
    this.kernels.invertBlockPivots(pivots, weight, upper, entries.lower, ...this.pairs);
  }
}
