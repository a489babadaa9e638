import type { BlockKernels } from './block-contracts.js';
import type { ConvectionKernels } from './convection-contracts.js';
import type { FieldKernels } from './field-contracts.js';
import type { FlowBlockKernels, FlowKernels } from './flow-contracts.js';
import type { LimiterKernels } from './limiter-contracts.js';
import type { PhaseKernels } from './phase-contracts.js';

/**
 * A vector from the arena, in either precision. Kernels may run on into its zero padding, so it is
 * a whole allocation, or a whole number of cache lines of one.
 */
export type Vector = Float32Array | Float64Array;

/** The hot loops of `assembly/`. Outputs come first. Sums are local to the thread. */
export interface Kernels
  extends
    SolverKernels,
    ConvectionKernels,
    FieldKernels,
    FlowKernels,
    LimiterKernels,
    PhaseKernels {}

/** Those that exist in both precisions. */
export interface SolverKernels extends BlockKernels, FlowBlockKernels {
  clear(array: ArrayBufferView, bytes: number): void;
  copy(out: Vector, x: Vector, bytes: number): void;
  dot(x: Vector, y: Vector, count: number): number;
  /** out = a x + b y */
  combine(out: Vector, a: number, x: Vector, b: number, y: Vector, count: number): void;
  /** out = factor x, entry by entry; returns out·x. */
  multiplyAndDot(out: Vector, factor: Vector, x: Vector, count: number): number;
  /** out += scale factor x, entry by entry. */
  addProduct(out: Vector, scale: number, factor: Vector, x: Vector, count: number): void;
  /** x += α p and r −= α Ap; returns r·r. */
  descend(x: Vector, r: Vector, alpha: number, p: Vector, Ap: Vector, count: number): number;
  /** Counts the values from `least` upwards, and lists their places if asked. */
  listFrom(
    places: Int32Array | undefined,
    least: number,
    values: Int32Array,
    count: number,
  ): number;

  /** scales = |diagonal|^−½, or 1 where one is zero. */
  findScales(scales: Vector, diagonal: Float64Array, count: number): void;
  /** out = diagonal scales² */
  scaleDiagonal(out: Vector, diagonal: Float64Array, scales: Vector, count: number): void;
  /** out = diagonal / scales² */
  unscaleDiagonal(out: Float64Array, diagonal: Vector, scales: Vector, count: number): void;
  /** out = weight / (pivots scales²) */
  invertPivots(
    out: Vector,
    weight: number,
    pivots: Float64Array,
    scales: Vector,
    count: number,
  ): void;
  /** out = diagonal − 1 / inverse */
  subtractPivots(out: Vector, diagonal: Vector, inverse: Vector, count: number): void;
  /** out = x / divisors */
  divide(out: Vector, x: Vector, divisors: Float64Array, count: number): void;

  /** out = (D + L + U) x; returns out·x. */
  sparseProduct(
    out: Vector,
    x: Vector,
    diagonal: Vector,
    lowerStart: Int32Array,
    lowerColumns: Int32Array,
    lowerValues: Vector,
    upperStart: Int32Array,
    upperColumns: Int32Array,
    upperValues: Vector,
    slices: number,
  ): number;
  /** Adds the entries whose columns lie in the halo; returns what that adds to out·x. */
  addHaloProduct(
    out: Vector,
    x: Vector,
    halo: Vector,
    rows: Int32Array,
    columns: Int32Array,
    values: Vector,
    count: number,
  ): number;
  /** Fills `start` and `passes` for the entries inside the block. The other two are zeroed scratch. */
  measureSlices(
    start: Int32Array,
    passes: Uint8Array,
    lengths: Int32Array,
    depths: Uint8Array,
    ...entries: Entries
  ): void;
  placeColumns(
    everyColumn: Int32Array,
    next: Int32Array,
    start: Int32Array,
    ...entries: Entries
  ): void;
  /** Returns the length of `columns`, and fills it if given. */
  compressColumns(
    columns: Int32Array | undefined,
    everyColumn: Int32Array,
    slots: number,
    size: number,
  ): number;
  /** Stores each entry times the scales of its row and column, or reads it back. */
  moveEntries(
    isStoring: 0 | 1,
    values: Vector,
    next: Int32Array,
    start: Int32Array,
    entries: Float64Array,
    scales: Vector,
    ...places: Entries
  ): void;
  /** Turns the diagonal in `pivots` into the pivots of incomplete LU in diagonal form. */
  incompletePivots(
    pivots: Float64Array,
    scratch: Float64Array,
    upper: Float64Array,
    lower: Float64Array,
    lumping: number,
    ...pairs: Entries
  ): void;
  /** Solves (P + L) out = b for the pivots P. */
  forwardSweep: Sweep<void>;
  /** Solves (P + U) x' = P x in place; returns x'·b. */
  backwardSweep: Sweep<number>;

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
  /** Keeps `share` of the symmetric couplings of each unknown but a block's last, and the row sums. */
  scaleViscosity(
    diagonal: Vector,
    upper: Vector,
    lower: Vector,
    share: number,
    ...pairs: [...Entries, blockSize: number]
  ): void;
  /** For each unknown, the coarse one that it follows, and the ratio of their scales. */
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

  /** out[k] = basis[k]·x for each k < size. A basis lists the addresses of its vectors. */
  dotEach(out: Float64Array, basis: Uint32Array, size: number, x: Vector, count: number): void;
  /** out = addend + Σ weights[k] basis[k] */
  mix(
    out: Vector,
    addend: Vector | undefined,
    basis: Uint32Array,
    size: number,
    weights: Float64Array,
    count: number,
  ): void;
  /** basis[j] = Σ weights[j size + k] basis[k] for each j < newSize, with a scratch line for each. */
  changeBasis(
    basis: Uint32Array,
    size: number,
    weights: Float64Array,
    newSize: number,
    scratch: Uint8Array,
    count: number,
  ): void;

  /**
   * out = scale weights (inflow − storage) + repaid debt, with storage = rate capacity (x − anchor).
   * `squares` gets the squared norms of out, of the storage scaled alike, and of scale x / weights.
   */
  scaledResidual(
    out: Vector,
    squares: Float64Array,
    scale: number,
    weights: Vector,
    inflow: Float64Array,
    x: Float64Array,
    rate: number,
    capacity: Float64Array | undefined,
    anchor: Float64Array | undefined,
    repaid: number,
    debt: Vector,
    count: number,
  ): void;
  /** out = rate capacity (x − anchor) + (unit residual − repaid debt) / weights */
  impliedInflow(
    out: Float64Array,
    unit: number,
    residual: Vector,
    repaid: number,
    debt: Vector,
    weights: Vector,
    x: Float64Array,
    rate: number,
    capacity: Float64Array,
    anchor: Float64Array,
    count: number,
  ): void;
  /** out = scale weights x */
  toScaled(out: Vector, scale: number, weights: Vector, x: Float64Array, count: number): void;
  /** out = scale weights x; returns out·other. */
  fromScaled(
    out: Float64Array,
    scale: number,
    weights: Vector,
    x: Vector,
    other: Float64Array,
    count: number,
  ): number;
  /** x += scale weights step */
  addFromScaled(x: Float64Array, scale: number, weights: Vector, step: Vector, count: number): void;
  /** out = x + step inflow / capacity */
  addRate(
    out: Float64Array,
    x: Float64Array,
    step: number,
    inflow: Float64Array,
    capacity: Float64Array,
    count: number,
  ): void;
  sum(x: Float64Array, count: number): number;
}

type Entries = [row: Int32Array, column: Int32Array, count: number, size: number];
/** A block is judged by the sum of its diagonal entries from `leading` on. */
type Judged = [blockSize: number, leading: number];

type Sweep<Result> = (
  x: Vector,
  b: Vector,
  inversePivots: Vector,
  start: Int32Array,
  columns: Int32Array,
  values: Vector,
  passes: Uint8Array,
  slices: number,
) => Result;
