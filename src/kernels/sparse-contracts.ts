import type { Vector } from './contracts.js';

export type Entries = [row: Int32Array, column: Int32Array, count: number, size: number];
/** A triangle with its table, values and columns, as `assembly/slices.ts` lays them out. */
export type Slices = Uint8Array;

/** The kernels of `assembly/sparse.ts`, `cuts.ts`, `pivots.ts` and `slicing.ts`. */
export interface SparseKernels {
  /** out = (D + L + U) x; returns out·x. */
  sparseProduct(out: Vector, x: Vector, D: Vector, L: Slices, U: Slices, slices: number): number;
  /** out = a (D + T) x + b y */
  triangleProduct(
    out: Vector,
    a: number,
    D: Vector,
    T: Slices,
    x: Vector,
    b: number,
    y: Vector,
    slices: number,
  ): void;
  /** Takes the pairs' entries: `values` scaled, and `originals` as they are, upper and then lower. */
  storeCut(
    values: Vector,
    originals: Float64Array,
    upper: Float64Array,
    lower: Float64Array,
    pairs: Int32Array,
    scales: Vector,
    haloScales: Vector,
    rows: Int32Array,
    columns: Int32Array,
    count: number,
  ): void;
  /** Multiplies each entry by its row's factor; returns the largest sum of a row's sizes. */
  scaleCutRows(
    out: Vector,
    factors: Vector,
    values: Vector,
    rows: Int32Array,
    count: number,
  ): number;
  /** Adds `weight` times the entries whose columns lie in the halo; returns what that adds to out·x. */
  addHaloProduct(
    out: Vector,
    weight: number,
    x: Vector,
    halo: Vector,
    rows: Int32Array,
    columns: Int32Array,
    values: Vector,
    count: number,
  ): number;
  /** Solves (P + L) out = weight b for the pivots P. `out` is not `b`. */
  forwardSweep(
    out: Vector,
    weight: number,
    b: Vector,
    inversePivots: Vector,
    L: Slices,
    slices: number,
  ): void;
  /** Solves (P + U) x' = P x in place; returns x'·b. */
  backwardSweep(x: Vector, b: Vector, inversePivots: Vector, U: Slices, slices: number): number;
  /**
   * Turns the diagonal in `pivots` into the inverse pivots of incomplete LU. `next` is scratch, a
   * number a row. Without it the matrix counts as symmetric.
   */
  invertIncompletePivots(
    pivots: Vector,
    lumping: number,
    diagonal: Vector,
    scales: Vector,
    upper: Vector,
    upperStart: Int32Array,
    lower: Vector,
    lowerStart: Int32Array,
    next: Int32Array | undefined,
    ...pairs: Entries
  ): void;
  /** out = weight / x */
  reciprocals(out: Vector, weight: number, x: Vector, count: number): void;

  /** Fills `start` and `passes` for the entries inside the block. The other two are zeroed scratch. */
  measureSlices(
    start: Int32Array,
    passes: Uint8Array,
    lengths: Int32Array,
    depths: Uint8Array,
    ...entries: Entries
  ): void;
  /** Lists each column plus 1 in the zeroed `everyColumn`, where 0 then marks padding. */
  placeColumns(
    everyColumn: Int32Array,
    next: Int32Array,
    start: Int32Array,
    ...entries: Entries
  ): void;
  /** Marks the slices that have only runs. Returns the bytes that the columns will take. */
  markRuns(isRuns: Uint8Array, everyColumn: Int32Array, start: Int32Array, size: number): number;
  /** Writes the table, and the columns after the `values`. */
  layOutSlices(
    triangle: Slices,
    values: Vector,
    everyColumn: Int32Array,
    start: Int32Array,
    passes: Uint8Array,
    isRuns: Uint8Array,
    size: number,
  ): void;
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
}
