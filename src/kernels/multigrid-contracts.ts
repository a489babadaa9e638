import type { Vector } from './contracts.js';
import type { Entries } from './sparse-contracts.js';

/** A block is judged by the sum of its diagonal entries from `leading` on. */
type Judged = [blockSize: number, leading: number];

/** The kernels that build the levels of a multigrid, and move vectors between them. */
export interface MultigridKernels {
  /** Into zeroed arrays: each pair's pull, each row's |diagonal|, and the sum of its |pulls|. */
  findStrengths(
    strength: Float64Array,
    mass: Float64Array,
    coupled: Float64Array,
    diagonal: Vector,
    upper: Vector,
    lower: Vector,
    ...pairs: [...Entries, ...Judged]
  ): void;
  /** Each row in turn takes its best free later neighbour. Returns the number of aggregates. */
  matchPairs(
    of: Int32Array,
    leastMerit: number,
    strength: Float64Array,
    mass: Float64Array,
    coupled: Float64Array | undefined,
    dominant: number,
    ...pairs: Entries
  ): number;
  /** Moves each row from its aggregate to the one that this has joined. */
  joinAggregates(of: Int32Array, joinedOf: Int32Array, rows: number): void;
  /** Renumbers the aggregates so that a slice holds those that were `stride` apart. */
  interleave(of: Int32Array, rows: number, aggregates: number, stride: number): void;
  /** Adds up the sizes of each block's diagonal entries. */
  findMasses(mass: Float64Array, diagonal: Vector, rows: number, ...judged: Judged): void;
  /** Links the pairs whose lower end is each aggregate into a list, counted from 1. */
  listPairsByAggregate(
    head: Int32Array,
    next: Int32Array,
    higher: Int32Array,
    slots: Int32Array,
    of: Int32Array,
    haloOf: Int32Array | undefined,
    ...pairs: Entries
  ): void;
  /** Merges each list's pairs that have the same higher end. Returns how many are left. */
  numberCoarsePairs(
    slots: Int32Array,
    first: Int32Array,
    second: Int32Array,
    scratch: Int32Array,
    head: Int32Array,
    next: Int32Array,
    higher: Int32Array,
    aggregates: number,
  ): number;
  /** Adds `width` numbers from each row to its aggregate's. */
  addRows(sums: Vector, values: Vector, of: Int32Array, rows: number, width: number): void;
  /** Adds each pair's entry to its coarse pair's or, if it lies inside one, to its aggregate's. */
  addPairs(
    coarseDiagonal: Vector | undefined,
    coarseUpper: Vector,
    coarseLower: Vector,
    upper: Vector,
    lower: Vector,
    slots: Int32Array,
    of: Int32Array,
    first: Int32Array,
    pairs: number,
    width: number,
  ): void;
  /**
   * Into zeroed arrays, from the pressure's couplings. `shapes` has four numbers an aggregate, and
   * starts with its length in rows and its mean coupling inside. `sums` has each coarse pair's sum
   * of fine couplings, and their count.
   */
  measureAggregates(
    shapes: Float64Array,
    sums: Float64Array,
    upper: Vector,
    slots: Int32Array,
    of: Int32Array,
    aggregates: number,
    ...pairs: [...Entries, blockSize: number]
  ): void;
  /** Turns those sums into the factors of each coarse pair, and sets that of each row's walls. */
  findScalings(
    sums: Float64Array,
    walls: Float64Array,
    shapes: Float64Array,
    strong: number,
    ...pairs: Entries
  ): void;
  /** Scales each unknown's symmetric couplings, keeping the row sums, and the friction on walls. */
  rediscretise(
    diagonal: Vector,
    upper: Vector,
    lower: Vector,
    walls: Vector,
    pairFactors: Float64Array,
    wallFactors: Float64Array,
    dimensions: number,
    ...pairs: [...Entries, blockSize: number]
  ): void;
  /**
   * Sets a share that rises from 0 to 1 as a row's third pressure coupling falls from `weak` times
   * its strongest to nothing. `scratch` is three zeros a row.
   */
  findLineRows(
    shares: Float64Array,
    scratch: Float64Array,
    upper: Vector,
    weak: number,
    ...pairs: [...Entries, blockSize: number]
  ): void;
  /** Multiplies each block's last entry by 1 + `most` times its share. */
  raiseLastEntries(
    blocks: Vector,
    most: number,
    shares: Float64Array,
    rows: number,
    blockSize: number,
  ): void;
  /** For each unknown, the byte offset of the coarse one that it follows, and the ratio of their scales. */
  linkLevels(
    targets: Int32Array,
    weights: Vector,
    of: Int32Array,
    scales: Vector,
    coarseScales: Vector,
    rows: number,
    blockSize: number,
  ): void;
  /** coarse[targets] −= weights excess */
  restrict(
    coarse: Vector,
    excess: Vector,
    targets: Int32Array,
    weights: Vector,
    count: number,
  ): void;
  /** x += weights coarse[targets] */
  prolong(x: Vector, coarse: Vector, targets: Int32Array, weights: Vector, count: number): void;
}
