// What `solve` and `compareSolvers` take and give. All of it is public, and can only be added to.
import type { Partitioner } from '../../../partition/partition.js';
import type { MatrixFacts } from '../../linear/inspection.js';
import type { Choice, MethodName, PreconditionerName } from '../../linear/names.js';
import type { StopReason } from '../../linear/solver.js';
import type { Triplets } from '../../linear/whole-matrix.js';
import type { DirectName } from './direct.js';

/** The path of a Matrix Market file, or the entries themselves. */
export type MatrixInput = string | Triplets;
export type VectorInput = string | ArrayLike<number>;

/** What is left out is chosen to suit the matrix. */
export interface LinearChoice extends Partial<Omit<Choice, 'method'>> {
  readonly method?: MethodName | DirectName;
}

export interface LinearOptions {
  /** By default, as many as suit the machine and the matrix. */
  readonly threads?: number;
  readonly partitioner?: Partitioner;
  /** The ‖b − Ax‖ / ‖b‖ to reach; by default 1e-8. */
  readonly tolerance?: number;
  readonly maxIterations?: number;
  /** Treats this many consecutive unknowns as one block. */
  readonly blockSize?: number;
  /** Stops the work, whose promise then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

export interface LinearResult {
  /** The solution, or else the last iterate. */
  readonly x: Float64Array;
  readonly method: MethodName | DirectName;
  readonly preconditioner: PreconditionerName;
  /** More may be added. An `unsuitable` choice was not tried. */
  readonly reason: StopReason | 'singular' | 'unsuitable';
  /** Unless it converged: what went wrong, and what to try. */
  readonly message?: string;
  readonly iterations: number;
  /** ‖b − Ax‖ / ‖b‖, computed afresh from `x`. */
  readonly residual: number;
  /** From the dense methods. */
  readonly conditionNumber?: number;
  /** Of the preconditioner and of the iterations. Reading and partitioning are in neither. */
  readonly seconds: { readonly setup: number; readonly solve: number };
  readonly notices: readonly string[];
  readonly matrix: MatrixFacts;
  readonly threads: number;
  readonly partitioner: Partitioner;
}
