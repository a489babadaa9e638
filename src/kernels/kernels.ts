import { readFileSync } from 'node:fs';
import { addressOf, memory } from './arena.js';

/**
 * A vector from the arena, in either precision. Kernels may run on into its zero padding, so it is
 * a whole allocation, or a whole number of cache lines of one.
 */
export type Vector = Float32Array | Float64Array;

/** The hot loops of `assembly/`. Outputs come first. Sums are local to the thread. */
export interface Kernels {
  dot(x: Vector, y: Vector, count: number): number;
  /** out = a x + b y */
  combine(out: Vector, a: number, x: Vector, b: number, y: Vector, count: number): void;
  /** out = factor x, entry by entry; returns out·x. */
  multiplyAndDot(out: Vector, factor: Vector, x: Vector, count: number): number;
  /** x += α p and r −= α Ap; returns r·r. */
  descend(x: Vector, r: Vector, alpha: number, p: Vector, Ap: Vector, count: number): number;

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
  /** Solves (P + L) out = b for the pivots P. */
  forwardSweep: Sweep<void>;
  /** Solves (P + U) x' = P x in place; returns x'·b. */
  backwardSweep: Sweep<number>;

  /** out[k] = basis[k]·x for each k < size. */
  dotEach(
    out: Float64Array,
    basis: Vector,
    stride: number,
    size: number,
    x: Vector,
    count: number,
  ): void;
  /** out = addend + Σ weights[k] basis[k] */
  mix(
    out: Vector,
    addend: Vector | undefined,
    basis: Vector,
    stride: number,
    size: number,
    weights: Float64Array,
    count: number,
  ): void;
  /** basis[j] = Σ weights[j size + k] basis[k] for each j < newSize, with a scratch line for each. */
  changeBasis(
    basis: Vector,
    stride: number,
    size: number,
    weights: Float64Array,
    newSize: number,
    scratch: Uint8Array,
    count: number,
  ): void;

  /** out = [Σ (weight residual)², Σ (x / weight)²] */
  weightedSquares(
    out: Float64Array,
    residual: Float64Array,
    x: Float64Array,
    weights: Vector,
    count: number,
  ): void;
  /** out = scale weights x */
  toScaled(out: Vector, scale: number, weights: Vector, x: Float64Array, count: number): void;
  /** x += scale weights step */
  addFromScaled(x: Float64Array, scale: number, weights: Vector, step: Vector, count: number): void;
  /** out = inflow − rate capacity (x − anchor) */
  subtractStorage(
    out: Float64Array,
    inflow: Float64Array,
    rate: number,
    capacity: Float64Array,
    x: Float64Array,
    anchor: Float64Array,
    count: number,
  ): void;
  /** out = x + step inflow / capacity */
  addRate(
    out: Float64Array,
    x: Float64Array,
    step: number,
    inflow: Float64Array,
    capacity: Float64Array,
    count: number,
  ): void;
  /** out = x + share (x − previous) */
  extrapolate(
    out: Float64Array,
    x: Float64Array,
    share: number,
    previous: Float64Array,
    count: number,
  ): void;

  /** Adds Σ d Δvalue / |d|² over inner faces to `gradient`, then applies each cell's tensor. */
  leastSquaresGradient(
    gradient: Float64Array,
    values: Float64Array,
    centres: Float64Array,
    inverseMoments: Float64Array,
    ownerStart: Int32Array,
    neighbour: Int32Array,
    cells: number,
  ): void;
  /** Adds the net of sign conductance (Δvalue − offset·mean gradient) over inner faces. */
  addDiffusion(
    out: Float64Array,
    sign: number,
    values: Float64Array,
    conductance: Float64Array,
    gradient: Float64Array | undefined,
    offset: Float64Array | undefined,
    ownerStart: Int32Array,
    neighbour: Int32Array,
    cells: number,
  ): void;
}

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

type Argument = number | ArrayBufferView | undefined;
type RawKernel = (...numbers: number[]) => number;

function withAddresses(kernel: RawKernel): (...values: Argument[]) => number {
  const numbers = new Array<number>(kernel.length).fill(0);
  return (...values) => {
    for (let i = 0; i < numbers.length; i++) {
      const value = values[i] ?? 0;
      numbers[i] = typeof value === 'number' ? value : addressOf(value);
    }
    return kernel(...numbers);
  };
}

function load(name: string): Kernels {
  const bytes = readFileSync(new URL(`../../wasm/${name}.wasm`, import.meta.url));
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes), { env: { memory } });
  const entries = Object.entries(exports as Record<string, RawKernel>);
  const bound = entries.map(([key, kernel]) => [key, withAddresses(kernel)]);
  return Object.fromEntries(bound) as Kernels;
}

/** Kernels for doubles, and for fields. */
export const kernels = load('double');

/** A kind of vector with the kernels that work on it. */
export interface Precision {
  readonly Vector: Float32ArrayConstructor | Float64ArrayConstructor;
  readonly kernels: Kernels;
}

export const DOUBLE: Precision = { Vector: Float64Array, kernels };
export const SINGLE: Precision = { Vector: Float32Array, kernels: load('single') };
