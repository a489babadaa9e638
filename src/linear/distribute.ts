// Divides a whole matrix among ranks, and cuts out each one's rows.
import type { Graph } from '../../partition/graph.js';
import { breadthFirstOrder, moveToEnd } from '../../partition/ordering.js';
import { partitionGraph, type Partitioner } from '../../partition/partition.js';
import { allocate } from '../kernels/arena.js';
import type { Communicator, HaloLink } from '../parallel/communicator.js';
import { groupByKey, membersOf, type Groups } from '../support/grouping.js';
import { sharedArray } from '../support/shared-array.js';
import { newCoefficients, type Coefficients, type Shape, type Sparsity } from './sparsity.js';
import type { WholeMatrix } from './whole-matrix.js';

export interface Division {
  readonly matrix: WholeMatrix;
  readonly rankOf: Int32Array;
  /** Each row's place among those of its rank. */
  readonly placeOf: Int32Array;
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
  const { part, ...method } = partitionGraph(matrix, ranks, { partitioner });
  const rankOf = sharedArray(Int32Array, matrix.rows);
  rankOf.set(part);
  const placeOf = sharedArray(Int32Array, matrix.rows);
  const rows = groupByKey(rankOf, ranks);
  for (let k = 0; k < matrix.rows; k++)
    placeOf[rows.members[k]] = k - rows.start[rankOf[rows.members[k]]];
  return { matrix, rankOf, placeOf, rows, ...method };
}

/** Collective. */
export function cutShare(comm: Communicator, division: Division, shape: Shape): Share {
  const { rankOf, placeOf, matrix } = division;
  const { rank } = comm;
  const owned = membersOf(division.rows, rank);
  const rows = owned.length;

  const { graph, borders, pairCount } = ownGraph(division, owned, rank);
  const order = breadthFirstOrder(graph);
  const isBorder = new Uint8Array(rows);
  for (const { ours } of borders.values()) for (const row of ours) isBorder[placeOf[row]] = 1;
  moveToEnd(order, isBorder);
  const wholeRow = order.map((place) => owned[place]);
  const localOfPlace = new Int32Array(rows);
  for (let i = 0; i < rows; i++) localOfPlace[placeOf[wholeRow[i]]] = i;
  const haloRows = new Map<number, number>();
  const localOf = (row: number): number =>
    rankOf[row] === rank ? localOfPlace[placeOf[row]] : (haloRows.get(row) as number);

  // The pattern is symmetric, so both sides of a link know its rows, and list them in one order.
  const neighbours = [...borders].sort(([a], [b]) => a - b);
  const links = neighbours.map(([other, { ours, theirs }]): HaloLink => {
    for (const row of Int32Array.from(theirs).sort()) haloRows.set(row, rows + haloRows.size);
    const send = Int32Array.from(ours).sort().map(localOf);
    return { rank: other, send, receiveCount: theirs.size };
  });

  const sparsity: Sparsity = {
    comm,
    rows,
    haloCount: haloRows.size,
    links,
    halo: comm.connect(links),
    first: allocate(Int32Array, pairCount),
    second: allocate(Int32Array, pairCount),
  };
  const coefficients = newCoefficients(sparsity, shape);
  fillPairs(sparsity, coefficients, matrix, wholeRow, localOf);

  const { blockSize } = matrix;
  const places = new Int32Array(rows * blockSize).map(
    (_, i) => wholeRow[Math.floor(i / blockSize)] * blockSize + (i % blockSize),
  );
  return { sparsity, coefficients, places };
}

/** For each other rank, the rows on either side of the cut, as the whole matrix numbers them. */
type Borders = Map<number, { ours: Set<number>; theirs: Set<number> }>;

function ownGraph(
  { matrix, rankOf, placeOf }: Division,
  owned: Int32Array,
  rank: number,
): { graph: Graph; borders: Borders; pairCount: number } {
  const bound = owned.reduce((sum, row) => sum + matrix.start[row + 1] - matrix.start[row], 0);
  const start = new Int32Array(owned.length + 1);
  const adjacent = new Int32Array(bound);
  const borders: Borders = new Map();
  let filled = 0;
  for (let i = 0; i < owned.length; i++) {
    const row = owned[i];
    for (let k = matrix.start[row]; k < matrix.start[row + 1]; k++) {
      const column = matrix.adjacent[k];
      if (rankOf[column] === rank) {
        adjacent[filled++] = placeOf[column];
        continue;
      }
      const border = borders.get(rankOf[column]) ?? { ours: new Set(), theirs: new Set() };
      borders.set(rankOf[column], border);
      border.ours.add(row);
      border.theirs.add(column);
    }
    start[i + 1] = filled;
  }
  // A pair inside the rank was met from both ends.
  return { graph: { start, adjacent }, borders, pairCount: bound - filled / 2 };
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
