import { allocate } from '../kernels/arena.js';
import type { Kernels, Precision, Vector } from '../kernels/kernels.js';
import type { Communicator } from '../parallel/communicator.js';
import type { Workings } from '../support/archive.js';
import type { Coefficients, Sparsity } from './sparsity.js';
import { Triangle } from './triangle.js';

/**
 * One rank's rows of a distributed matrix, held as S A S with S = diag(A)^−½, so that neither
 * units nor the range of single precision matter. Its vectors hold owned rows only.
 */
export class SparseMatrix {
  readonly comm: Communicator;
  readonly rows: number;
  readonly kernels: Kernels;
  /** S */
  readonly scales: Vector;
  readonly diagonal: Vector;
  readonly lower: Triangle;
  readonly upper: Triangle;
  /** The entries that couple to other ranks. */
  private readonly cut: {
    pairs: Int32Array;
    rows: Int32Array;
    columns: Int32Array;
    values: Vector;
  };
  private readonly haloValues: Vector;

  constructor(
    readonly sparsity: Sparsity,
    readonly precision: Precision,
  ) {
    const { comm, rows, first, second } = sparsity;
    this.comm = comm;
    this.rows = rows;
    this.kernels = precision.kernels;
    this.scales = this.newVector();
    this.diagonal = this.newVector();
    this.lower = new Triangle(rows, second, first, precision);
    this.upper = new Triangle(rows, first, second, precision);
    this.haloValues = this.newVector(sparsity.haloCount);

    const pairs: number[] = [];
    for (let k = 0; k < second.length; k++) if (second[k] >= rows) pairs.push(k);
    this.cut = {
      pairs: Int32Array.from(pairs),
      rows: allocate(Int32Array, pairs.length),
      columns: allocate(Int32Array, pairs.length),
      values: this.newVector(pairs.length),
    };
    pairs.forEach((pair, k) => {
      this.cut.rows[k] = first[pair];
      this.cut.columns[k] = second[pair] - rows;
    });
  }

  newVector(length = this.rows): Vector {
    return allocate<Vector>(this.precision.Vector, length);
  }

  /** Collective. */
  assign({ diagonal, offDiagonal }: Coefficients): void {
    const { cut, haloValues, sparsity, scales } = this;
    for (let i = 0; i < this.rows; i++) scales[i] = 1 / Math.sqrt(diagonal[i]);
    sparsity.halo.begin(scales);
    for (let i = 0; i < this.rows; i++) this.diagonal[i] = diagonal[i] * (scales[i] * scales[i]);
    this.lower.assign(offDiagonal, scales);
    this.upper.assign(offDiagonal, scales);
    sparsity.halo.end(haloValues);
    for (let k = 0; k < cut.pairs.length; k++) {
      const scale = scales[cut.rows[k]] * haloValues[cut.columns[k]];
      cut.values[k] = offDiagonal[cut.pairs[k]] * scale;
    }
  }

  persist(workings: Workings): void {
    const { scales, diagonal, lower, upper, cut } = this;
    workings.arrays(scales, diagonal, lower.values, upper.values, cut.values);
  }

  /** out = A x, with the halo in flight during the interior work. Returns this rank's x·Ax. */
  apply(out: Vector, x: Vector): number {
    const { kernels, lower, upper, cut, haloValues, sparsity } = this;
    sparsity.halo.begin(x);
    const interior = kernels.sparseProduct(
      out,
      x,
      this.diagonal,
      lower.start,
      lower.columns,
      lower.values,
      upper.start,
      upper.columns,
      upper.values,
      lower.slices,
    );
    sparsity.halo.end(haloValues);
    const { rows, columns, values } = cut;
    return (
      interior + kernels.addHaloProduct(out, x, haloValues, rows, columns, values, rows.length)
    );
  }

  /** Collective. */
  norm(x: Vector): number {
    return Math.sqrt(this.comm.sum(this.kernels.dot(x, x, this.rows)));
  }
}
