// Divides a whole matrix among ranks, and cuts out each one's rows.
import { partitionGraph, type Partitioner } from '../../partition/partition.js';
import { cutSubgraph, localOrder, type Placement } from '../../partition/subgraph.js';
import { allocate } from '../kernels/arena.js';
import type { Communicator, HaloLink } from '../parallel/communicator.js';
import { groupByKey, membersOf, placesIn, type Groups } from '../support/grouping.js';
import { sharedJoin } from '../support/shared-array.js';
import { newCoefficients, type Coefficients, type Shape, type Sparsity } from './sparsity.js';
import type { WholeMatrix } from './whole-matrix.js';

export interface Division extends Placement {
  readonly matrix: WholeMatrix;
  /** The rows of each rank. */
  readonly rows: Groups;
  readonly partitioner: Partitioner;
  /** Why the partitioner is not the one asked for. */
  readonly notice?: string;
}

/** One rank's rows. */
export interface Share {
  readonly sparsity: Sparsity;
  readonly coefficients: Coefficients;
  /** The index in the whole system of each unknown. */
  readonly places: Int32Array;
}

/** Needs `ranks` ≤ rows. */
export function divide(matrix: WholeMatrix, ranks: number, partitioner: Partitioner): Division {
  const { part, ...method } = partitionGraph(matrix, ranks, partitioner);
  const rankOf = sharedJoin([part]);
  const rows = groupByKey(rankOf, ranks);
  return { matrix, rankOf, placeOf: placesIn(rows, rankOf), rows, ...method };
}

/** Collective. */
export function cutShare(comm: Communicator, division: Division, shape: Shape): Share {
  const { rankOf, placeOf, matrix } = division;
  const { rank } = comm;
  const owned = membersOf(division.rows, rank);
  const rows = owned.length;

  const subgraph = cutSubgraph(matrix, division, owned);
  const order = localOrder(subgraph);
  const wholeRow = order.map((place) => owned[place]);
  const localOfPlace = new Int32Array(rows);
  for (let i = 0; i < rows; i++) localOfPlace[order[i]] = i;
  const haloRows = new Map<number, number>();
  const localOf = (row: number): number =>
    rankOf[row] === rank ? localOfPlace[placeOf[row]] : (haloRows.get(row) as number);

  // The pattern is symmetric, so both sides of a link know its rows, and list them in one order.
  const neighbours = [...subgraph.borders].sort(([a], [b]) => a - b);
  const links = neighbours.map(([other, border]): HaloLink => {
    const ours = Int32Array.from(border, (place) => owned[place]).sort();
    const theirs = rowsAcross(division, ours, other);
    for (const row of theirs) haloRows.set(row, rows + haloRows.size);
    return { rank: other, send: ours.map(localOf), receiveCount: theirs.length };
  });

  const sparsity: Sparsity = {
    comm,
    rows,
    haloCount: haloRows.size,
    links,
    halo: comm.connect(links),
    first: allocate(Int32Array, subgraph.edgeCount),
    second: allocate(Int32Array, subgraph.edgeCount),
  };
  const coefficients = newCoefficients(sparsity, shape);
  fillPairs(sparsity, coefficients, matrix, wholeRow, localOf);

  const { blockSize } = matrix;
  const places = new Int32Array(rows * blockSize).map(
    (_, i) => wholeRow[Math.floor(i / blockSize)] * blockSize + (i % blockSize),
  );
  return { sparsity, coefficients, places };
}

/** The rows of rank `other` that touch any of `ours`, in ascending order. */
function rowsAcross({ matrix, rankOf }: Division, ours: Int32Array, other: number): Int32Array {
  const { start, adjacent } = matrix;
  const theirs = new Set<number>();
  for (const row of ours) {
    for (let k = start[row]; k < start[row + 1]; k++) {
      if (rankOf[adjacent[k]] === other) theirs.add(adjacent[k]);
    }
  }
  return Int32Array.from(theirs).sort();
}

/** Sorting is by insertion, which would be slow on a dense row. */
const LONGEST_SORTED = 32;

function fillPairs(
  { rows, first, second }: Sparsity,
  { diagonal, upper, lower }: Coefficients,
  matrix: WholeMatrix,
  wholeRow: Int32Array,
  localOf: (row: number) => number,
): void {
  const { start, adjacent, entries, mirror } = matrix;
  const area = matrix.blockSize ** 2;
  const sources: number[] = [];
  for (let i = 0, pair = 0; i < rows; i++) {
    const row = wholeRow[i];
    for (let c = 0; c < area; c++) diagonal[i * area + c] = matrix.diagonal[row * area + c];
    // In ascending order, neighbouring rows' entries line up, and products fetch them in runs.
    let count = 0;
    for (let k = start[row]; k < start[row + 1]; k++) {
      const j = localOf(adjacent[k]);
      if (j < i) continue;
      let at = count++;
      for (; at > 0 && at < LONGEST_SORTED && second[pair + at - 1] > j; at--) {
        second[pair + at] = second[pair + at - 1];
        sources[at] = sources[at - 1];
      }
      second[pair + at] = j;
      sources[at] = k;
    }
    for (let n = 0; n < count; n++, pair++) {
      first[pair] = i;
      for (let c = 0; c < area; c++) {
        upper[pair * area + c] = entries[sources[n] * area + c];
        if (lower !== upper) lower[pair * area + c] = entries[mirror[sources[n]] * area + c];
      }
    }
  }
}
