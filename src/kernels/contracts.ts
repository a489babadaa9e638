import type { BlockKernels } from './block-contracts.js';
import type { ConvectionKernels } from './convection-contracts.js';
import type { FieldKernels } from './field-contracts.js';
import type { FlowBlockKernels, FlowKernels } from './flow-contracts.js';
import type { LimiterKernels } from './limiter-contracts.js';
import type { MultigridKernels } from './multigrid-contracts.js';
import type { PhaseKernels } from './phase-contracts.js';
import type { SparseKernels } from './sparse-contracts.js';

/**
 * A vector from the arena, in either precision. Kernels may run on into its zero padding, so it is
 * a whole allocation, or a whole number of cache lines of one. In double precision `dot`, `combine`,
 * `addProduct`, `multiplyAndDot` and `multiplyAndAdd` stop at their count, and so suit part of a field.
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
export interface SolverKernels
  extends BlockKernels, FlowBlockKernels, MultigridKernels, SparseKernels {
  /** Runs on to the end of the last cache line. */
  clear(array: ArrayBufferView, bytes: number): void;
  copy(out: Vector, x: Vector, bytes: number): void;
  dot(x: Vector, y: Vector, count: number): number;
  /** out = a x + b y */
  combine(out: Vector, a: number, x: Vector, b: number, y: Vector, count: number): void;
  /** out = factor x, entry by entry; returns out·x. */
  multiplyAndDot(out: Vector, factor: Vector, x: Vector, count: number): number;
  /** out = factor x + weight y, entry by entry. */
  multiplyAndAdd(
    out: Vector,
    factor: Vector,
    x: Vector,
    weight: number,
    y: Vector,
    count: number,
  ): void;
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
  /** out = x / divisors */
  divide(out: Vector, x: Vector, divisors: Float64Array, count: number): void;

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
   * out = scale weights (inflow − storage) + repaid debt, with storage = rate capacity (x − old value).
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
    oldValue: Float64Array | undefined,
    repaid: number,
    debt: Vector,
    count: number,
  ): void;
  /** out = rate capacity (x − old value) + (unit residual − repaid debt) / weights */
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
    oldValue: Float64Array,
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
