import { allocate, release } from '../kernels/arena.js';
import { kernels, type Vector } from '../kernels/kernels.js';
import type { ArrayType } from '../support/shared-array.js';
import type { Communicator, Halo, HaloLink } from '../parallel/communicator.js';

/**
 * Where one rank's rows have off-diagonal entries, as pairs (first, second) with first < second,
 * sorted by `first`. An index from `rows` upwards is a halo item: another rank's row.
 * In a block matrix, rows and entries are blocks.
 */
export interface Sparsity {
  readonly comm: Communicator;
  readonly rows: number;
  readonly haloCount: number;
  readonly links: readonly HaloLink[];
  readonly halo: Halo;
  readonly first: Int32Array;
  readonly second: Int32Array;
}

/** A matrix's entries, in the arena. A block is stored column by column. */
export interface Coefficients<Entries extends Vector = Float64Array> {
  readonly diagonal: Entries;
  /** At (first, second), for each pair. */
  readonly upper: Entries;
  /** At (second, first). The same array as `upper` if, and only if, the matrix is symmetric. */
  readonly lower: Entries;
  /** For each row of a saddle, the part of its velocities' diagonal that is friction on walls. */
  readonly walls?: Entries;
}

/** What kind of matrix a sparsity holds. Only one of block size 1 may be called symmetric. */
export interface Shape {
  readonly blockSize: number;
  readonly isSymmetric: boolean;
  /** Set if each block ends with a pressure, and the rest of it is velocities. */
  readonly isSaddle?: boolean;
  /** Those of a saddle's space, if its blocks hold more than one velocity. */
  readonly dimensions?: number;
}

/** The first of the unknowns in a block whose couplings tell which rows belong together. */
export const leadingOf = ({ blockSize, isSaddle }: Shape): number => (isSaddle ? blockSize - 1 : 0);

export const SYMMETRIC: Shape = { blockSize: 1, isSymmetric: true };

export function newCoefficients<Entries extends Vector = Float64Array>(
  sparsity: Pick<Sparsity, 'rows' | 'first'>,
  shape: Shape,
  Type = Float64Array as ArrayType<Vector> as ArrayType<Entries>,
): Coefficients<Entries> {
  const area = shape.blockSize ** 2;
  const diagonal = allocate(Type, area * sparsity.rows);
  const upper = allocate(Type, area * sparsity.first.length);
  return {
    diagonal,
    upper,
    lower: shape.isSymmetric ? upper : allocate(Type, upper.length),
    walls: shape.isSaddle ? allocate(Type, sparsity.rows) : undefined,
  };
}

/** Each array once, though a symmetric matrix has one for both triangles. */
export function arraysOf({ diagonal, upper, lower }: Coefficients<Vector>): Vector[] {
  return lower === upper ? [diagonal, upper] : [diagonal, upper, lower];
}

export function releaseCoefficients(coefficients: Coefficients<Vector>): void {
  release(...arraysOf(coefficients));
}

/** The pairs that couple to other ranks, in the arena. */
export function cutPairs({ rows, second }: Sparsity): Int32Array {
  const pairs = allocate(Int32Array, kernels.listFrom(undefined, rows, second, second.length));
  kernels.listFrom(pairs, rows, second, second.length);
  return pairs;
}
