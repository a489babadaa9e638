import type { Communicator, Halo } from '../parallel/communicator.js';

/**
 * Where one rank's rows have off-diagonal entries, as pairs (first, second) with first < second,
 * sorted by `first`. An index from `rows` upwards is a halo item: another rank's row.
 */
export interface Sparsity {
  readonly comm: Communicator;
  readonly rows: number;
  readonly haloCount: number;
  readonly halo: Halo;
  readonly first: Int32Array;
  readonly second: Int32Array;
}

/** The entries of a symmetric matrix: one for each row, and one for each pair. */
export interface Coefficients {
  readonly diagonal: Float64Array;
  readonly offDiagonal: Float64Array;
}
