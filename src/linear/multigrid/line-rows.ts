import { allocate, release } from '../../kernels/arena.js';
import { kernels } from '../../kernels/kernels.js';
import type { Matrix } from '../matrices/matrix.js';

/** Couplings below this share of a row's strongest are weak: cells over three times as long as high. */
const WEAK = 0.1;
/** A matrix is stretched if its rows lie in lines by this share, on average. */
const STRETCHED = 0.1;

/**
 * For each row of a saddle, from 0 to 1, how far its pressure is coupled along one line alone, as
 * in a stretched cell. Left out if few rows are. Collective.
 */
export function findLineRows(A: Matrix): Float64Array | undefined {
  if (!A.shape.isSaddle || !A.entries) return undefined;
  const { comm, first, second, rows } = A.sparsity;
  const [shares, scratch] = [rows, 3 * rows].map((length) => allocate(Float64Array, length));
  const pairs = [first, second, first.length, rows, A.shape.blockSize] as const;
  A.kernels.findLineRows(shares, scratch, A.entries.upper, WEAK, ...pairs);
  release(scratch);
  if (comm.sum(kernels.sum(shares, rows) - STRETCHED * rows) > 0) return shares;
  release(shares);
  return undefined;
}
