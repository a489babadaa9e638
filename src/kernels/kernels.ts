import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { addressOf, memory } from './arena.js';

/**
 * A vector from the arena, in either precision. Kernels may run on into its zero padding, so it is
 * a whole allocation, or a whole number of cache lines of one.
 */
export type Vector = Float32Array | Float64Array;

/** The hot loops of `assembly/`. Outputs come first. Sums are local to the thread. */
export interface Kernels {
  clear(array: ArrayBufferView, bytes: number): void;
  copy(out: Vector, x: Vector, bytes: number): void;
  dot(x: Vector, y: Vector, count: number): number;
  /** out = a x + b y */
  combine(out: Vector, a: number, x: Vector, b: number, y: Vector, count: number): void;
  /** out = factor x, entry by entry; returns out·x. */
  multiplyAndDot(out: Vector, factor: Vector, x: Vector, count: number): number;
  /** out += factor x, entry by entry. */
  addProduct(out: Vector, factor: Vector, x: Vector, count: number): void;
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
  /** Puts each scaled entry inside the block at its row's `next` place, and moves that on. */
  placeEntries(
    columns: Int32Array,
    values: Vector,
    next: Int32Array,
    row: Int32Array,
    column: Int32Array,
    entries: Float64Array,
    scales: Vector,
    count: number,
    size: number,
  ): void;
  triangleProduct(
    out: Vector,
    x: Vector,
    start: Int32Array,
    columns: Int32Array,
    values: Vector,
    slices: number,
  ): void;
  /** 1/P for the incomplete Cholesky pivots P, from the lower triangle and U (1 / scales). */
  incompletePivots(
    inverse: Vector,
    diagonal: Vector,
    relaxation: number,
    scales: Vector,
    upperSums: Vector,
    start: Int32Array,
    columns: Int32Array,
    values: Vector,
    passes: Uint8Array,
    slices: number,
  ): void;
  /** Solves (P + L) out = b for the pivots P. */
  forwardSweep: Sweep<void>;
  /** Solves (P + U) x' = P x in place; returns x'·b. */
  backwardSweep: Sweep<number>;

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

  /**
   * Adds Σ d Δvalue / |d|² over inner faces to the sums in `records`, and applies each cell's
   * tensor. A record then holds the gradient's x, y and z, and the value.
   */
  leastSquaresGradient(
    records: Float64Array,
    values: Float64Array,
    centres: Float64Array,
    inverseMoments: Float64Array,
    ownerStart: Int32Array,
    neighbour: Int32Array,
    cells: number,
  ): void;
  /** Adds net inflows, a face's being its four weights times (∇φ_P + ∇φ_N, φ_N − φ_P). */
  addCorrectedFluxes: FluxLoop;
  /** Adds net inflows, a face's being its weight times φ_N − φ_P. */
  addTwoPointFluxes: FluxLoop;
}

type FluxLoop = (
  out: Float64Array,
  sign: number,
  cellData: Float64Array,
  weights: Float64Array,
  ownerStart: Int32Array,
  neighbour: Int32Array,
  cells: number,
) => void;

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

/** V8 would run each kernel's first calls, which can be long, on its quick and slow compiler. */
function compileOptimised(bytes: Uint8Array): WebAssembly.Module {
  setFlagsFromString('--no-liftoff');
  return new WebAssembly.Module(bytes);
}

function load(name: string): Kernels {
  const bytes = readFileSync(new URL(`../../wasm/${name}.wasm`, import.meta.url));
  const { exports } = new WebAssembly.Instance(compileOptimised(bytes), { env: { memory } });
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

export function clear(array: Vector): void {
  kernels.clear(array, array.byteLength);
}

export function copy(out: Vector, x: Vector): void {
  kernels.copy(out, x, x.byteLength);
}
