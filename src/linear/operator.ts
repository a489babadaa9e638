import { allocate } from '../kernels/arena.js';
import type { SolverKernels, Precision, Vector } from '../kernels/kernels.js';
import type { Communicator } from '../parallel/communicator.js';

/** A distributed linear map: all that a Krylov method needs. Its vectors hold owned rows only. */
export abstract class Operator {
  readonly kernels: SolverKernels;

  /** `rows` is the length of its vectors. */
  constructor(
    readonly comm: Communicator,
    readonly rows: number,
    readonly precision: Precision,
  ) {
    this.kernels = precision.kernels;
  }

  /** out = A x. Returns this rank's x·Ax. Collective. */
  abstract apply(out: Vector, x: Vector): number;

  newVector(length = this.rows): Vector {
    return allocate<Vector>(this.precision.Vector, length);
  }

  /** out = b − A x. Collective. */
  residual(out: Vector, b: Vector, x: Vector): void {
    this.apply(out, x);
    this.kernels.combine(out, 1, b, -1, out, this.rows);
  }

  /** x += α p and r −= α Ap. Returns the norm of r. Collective. */
  descend(x: Vector, r: Vector, alpha: number, p: Vector, Ap: Vector): number {
    return Math.sqrt(this.comm.sum(this.kernels.descend(x, r, alpha, p, Ap, this.rows)));
  }

  /** Collective. */
  dot(x: Vector, y: Vector): number {
    return this.comm.sum(this.kernels.dot(x, y, this.rows));
  }

  /** Collective. */
  norm(x: Vector): number {
    return Math.sqrt(this.dot(x, x));
  }
}
