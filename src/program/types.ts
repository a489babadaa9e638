// What a user's own program works with. All of it is public, and can only be added to.
import type { CaseInput } from '../case/schema.js';

export interface ProgramOptions<Input> {
  /** As in a case. A file is looked for from the working directory. */
  readonly mesh: CaseInput['mesh'];
  /** Every thread gets a copy. */
  readonly input?: Input;
  /** By default, as many as suit the machine and the mesh. */
  readonly threads?: number;
  /** Share the work with the other processes that mpirun started. `threads` is then that of each. */
  readonly mpi?: boolean;
  readonly signal?: AbortSignal;
}

/** The default export of a module that every thread runs, on its own part of the mesh. */
export type Program<Input = undefined, Result = void> = (
  domain: Domain,
  input: Input,
) => Result | Promise<Result>;

/** A number, or an expression in x, y, z and t. */
export type Value = number | string;

/** By patch name or wildcard. A flux is what diffuses in through unit area. */
export type Boundaries = Readonly<
  Record<string, { value: Value } | { flux: Value } | 'zeroGradient'>
>;

/** One thread's cells. All threads must call its methods, and those of what it makes, in one order. */
export interface Domain {
  readonly cellCount: number;
  /** x, y and z of each cell [m]. */
  readonly centres: Float64Array;
  /** [m³] */
  readonly volumes: Float64Array;
  /** Whether this is the one thread, of all processes, that should print. */
  readonly isFirst: boolean;
  /** The time for which boundary values are taken [s]. */
  time: number;
  /** A new array of a value in each cell. */
  evaluate(value: Value | ((x: number, y: number, z: number) => number)): Float64Array;
  field(
    initial: Value | ((x: number, y: number, z: number) => number),
    boundaries: Boundaries,
  ): Field;
  /** ∇·(k∇φ), second order on any cell shape. */
  laplacian(field: Field, coefficient?: Value): Laplacian;
  /**
   * Finds the `fields` that bring all `residuals` to zero, by Newton's method and GMRES, from their
   * present values. There is one residual for each field. Returns the iterations.
   */
  solve(
    fields: readonly Field[],
    residuals: () => readonly Float64Array[],
    limits?: SolveLimits,
  ): number;
  /** Over the whole mesh. */
  integral(values: Float64Array): number;
  max(values: Float64Array): number;
  /** A new array of the values in all cells, in the mesh's own order, on the first thread. It is empty on the others. */
  gather(values: Float64Array): Float64Array;
  /** Writes a .vtu of the whole mesh, with these cell arrays. */
  write(path: string, arrays: Readonly<Record<string, Float64Array>>): void;
}

export interface Field {
  /** One for each cell. Read and write them freely. */
  readonly values: Float64Array;
}

export interface Laplacian {
  /** A new array of its mean over each cell. */
  evaluate(): Float64Array;
  /** A new array of the three components of ∇φ in each cell. */
  gradient(): Float64Array;
  /** Sets the field so that rate φ − ∇·(k∇φ) = source, by multigrid. Returns the iterations. */
  solve(source: Float64Array, options?: SolveLimits & { readonly rate?: number }): number;
}

export interface SolveLimits {
  /** The share of the first residual that may remain; by default 1e-8. */
  readonly tolerance?: number;
  /** By default 1000. */
  readonly maxIterations?: number;
}
