// The serial part of a solve. It has a worker of its own, for the same reasons as a mesh's.
import type { Partitioner } from '../../../partition/partition.js';
import { divide, type Division } from '../../linear/distribute.js';
import { findZeroDiagonal, inspect, type MatrixFacts } from '../../linear/inspection.js';
import { compress, type WholeMatrix } from '../../linear/whole-matrix.js';
import type { Communicator } from '../../parallel/communicator.js';
import { InputError } from '../../support/errors.js';
import { plural } from '../../support/format.js';
import { sharedArray } from '../../support/shared-array.js';
import { planThreads, type ThreadPlan } from '../threads.js';
import { loadMatrix, loadVector, originOf } from './load.js';
import type { MatrixInput, VectorInput } from './types.js';

/** Below this share, a thread costs more to start and to wait for than it saves. */
const FEWEST_NONZEROS_A_THREAD = 70_000;
/** Leaves room for a multigrid and a Krylov basis within a thread's 4 GiB. */
const MOST_NONZEROS_A_THREAD = 25e6;

export interface Request {
  readonly matrix: MatrixInput;
  readonly b?: VectorInput;
  readonly threads?: number;
  readonly partitioner: Partitioner;
  readonly blockSize: number;
}

/** A and b each have their largest entry near 1, and a diagonal of one sign is positive. */
export interface PreparedSystem {
  /** Of block size 1, whatever that of the division. */
  readonly matrix: WholeMatrix;
  readonly division: Division;
  readonly b: Float64Array;
  /** Turns this system's solution into the caller's. */
  readonly unit: number;
  readonly facts: MatrixFacts;
  /** The first such row, as the caller counts them. */
  readonly zeroDiagonalRow?: number;
  readonly notices: readonly string[];
}

export default function prepare(_comm: Communicator, request: Request): PreparedSystem {
  const { blockSize } = request;
  const triplets = loadMatrix(request.matrix);
  if (triplets.size % blockSize !== 0) {
    const problem = `${plural(triplets.size, 'row')} cannot make blocks of ${blockSize}.`;
    throw new InputError(`${problem} Give a block size that divides the matrix's size.`);
  }
  const matrix = compress(triplets);
  const blocks = blockSize === 1 ? matrix : compress(triplets, blockSize);
  const facts = inspect(matrix);
  const b = sharedArray(Float64Array, facts.size);
  if (request.b === undefined) sumRows(b, matrix);
  else b.set(loadVector(request.b, facts.size));

  const matrixScale = (facts.diagonalSign || 1) * normalisingScale(matrix.diagonal, matrix.entries);
  for (const { diagonal, entries } of new Set([matrix, blocks])) {
    multiply(diagonal, matrixScale);
    multiply(entries, matrixScale);
  }
  const vectorScale = normalisingScale(b);
  multiply(b, vectorScale);

  const { threads, notice } = threadsFor(facts, blocks, request.threads);
  const division = divide(blocks, threads, request.partitioner);
  const isZero = b.every((value) => value === 0);
  const zeroNotice = isZero ? 'The right-hand side is zero, and so is the solution.' : undefined;
  const zeroDiagonal = findZeroDiagonal(blocks);
  return {
    matrix,
    division,
    b,
    unit: matrixScale / vectorScale,
    facts,
    zeroDiagonalRow:
      zeroDiagonal === undefined ? undefined : zeroDiagonal + originOf(request.matrix),
    notices: [notice, division.notice, zeroNotice].filter((text) => text !== undefined),
  };
}

/** A sum that is only rounding error counts as 0: a singular matrix could not match it. */
function sumRows(sums: Float64Array, { rows, start, diagonal, entries }: WholeMatrix): void {
  for (let i = 0; i < rows; i++) {
    let sum = diagonal[i];
    let size = Math.abs(sum);
    for (let k = start[i]; k < start[i + 1]; k++) {
      sum += entries[k];
      size += Math.abs(entries[k]);
    }
    sums[i] = Math.abs(sum) < 2 * Number.EPSILON * size ? 0 : sum;
  }
}

/** Brings the largest value near 1. It is a power of two, and so changes no digit. */
function normalisingScale(...arrays: Float64Array[]): number {
  let largest = 0;
  for (const values of arrays) {
    for (let k = 0; k < values.length; k++) largest = Math.max(largest, Math.abs(values[k]));
  }
  if (!Number.isFinite(largest)) {
    throw new InputError('Entries of the system add up to more than 1e308. Scale it down.');
  }
  return largest === 0 ? 1 : 2 ** Math.min(1023, -Math.floor(Math.log2(largest)));
}

function multiply(values: Float64Array, factor: number): void {
  for (let k = 0; k < values.length; k++) values[k] *= factor;
}

function threadsFor(
  { nonzeros }: MatrixFacts,
  { rows, blockSize }: WholeMatrix,
  requested?: number,
): ThreadPlan {
  const size = `the matrix has ${plural(rows, blockSize === 1 ? 'row' : 'block row')}`;
  const bounds = {
    fewest: nonzeros / MOST_NONZEROS_A_THREAD,
    useful: nonzeros / FEWEST_NONZEROS_A_THREAD,
    most: rows,
    size,
  };
  return planThreads(bounds, requested);
}
