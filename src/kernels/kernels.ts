import { accounts } from '../support/accounts.js';
import { addressOf } from './arena.js';
import { rawKernels, type RawKernel } from './memory.js';
import type { Kernels, SolverKernels } from './signatures.js';

export type { SolverKernels };

/**
 * A vector from the arena, in either precision. Kernels may run on into its zero padding, so it is
 * a whole allocation, or a whole number of cache lines of one. In double precision `dot`, `combine`,
 * `addProduct`, `multiplyAndDot` and `multiplyAndAdd` stop at their count, and so suit part of a field.
 */
export type Vector = Float32Array | Float64Array;

type Argument = number | ArrayBufferView | undefined;

const bytesOf = (value: Argument): number => (typeof value === 'object' ? value.byteLength : 0);

type Traffic = (values: Argument[], realBytes: number) => number;

/** The bytes that a kernel goes through, for those where that is not the sum of their arrays. */
const TRAFFIC: Partial<Record<string, Traffic>> = {
  addHaloProduct: (values) => 4 * bytesOf(values[6]) + 2 * bytesOf(values[5]),
  addHaloBlocks: ([, , , cut, , , count, , size], realBytes) =>
    3 * bytesOf(cut) + Number(count) * Number(size) * (Number(size) + 2) * realBytes,
  sumBoundaryDifferences: (values) => bytesOf(values[0]) + 14 * bytesOf(values[4]),
  addBoundaryInflows: (values) => 12 * bytesOf(values[6]),
  addBoundaryGradients: (values) => 15 * bytesOf(values[5]),
  addMixFromScaled: ([x, , scales, , size]) => bytesOf(x) + (Number(size) + 1) * bytesOf(scales),
  extrapolateLevels: ([arrays]) =>
    (arrays as Uint32Array).reduce((bytes, count, k) => bytes + (k % 5 === 4 ? 32 * count : 0), 0),
  changeBasis: ([, size, , , , count], realBytes) => Number(size) * Number(count) * realBytes,
  dotEach: ([, , size, x]) => (Number(size) + 1) * bytesOf(x),
  mix: ([out, addend, , size]) => (Number(size) + 1) * bytesOf(out) + bytesOf(addend),
} satisfies Partial<Record<keyof Kernels, Traffic>>;

function withAddresses(
  name: string,
  kernel: RawKernel,
  realBytes: number,
): (...values: Argument[]) => number {
  const numbers = new Array<number>(kernel.length).fill(0);
  const traffic = TRAFFIC[name];
  return (...values) => {
    let bytes = 0;
    for (let i = 0; i < numbers.length; i++) {
      const value = values[i] ?? 0;
      numbers[i] = typeof value === 'number' ? value : addressOf(value);
      bytes += bytesOf(value);
    }
    accounts.counts.kernelBytes += traffic ? traffic(values, realBytes) : bytes;
    accounts.kernelCalls++;
    return kernel(...numbers);
  };
}

function typed<Contracts>(raw: Record<string, RawKernel>, realBytes: number): Contracts {
  const bound = Object.entries(raw).map(([name, kernel]) => [
    name,
    withAddresses(name, kernel, realBytes),
  ]);
  return Object.fromEntries(bound) as Contracts;
}

/** Kernels for doubles, and for fields. */
export const kernels = typed<Kernels>(rawKernels.double, 8);

/** A kind of vector with the kernels that work on it. */
export interface Precision {
  readonly Vector: Float32ArrayConstructor | Float64ArrayConstructor;
  readonly kernels: SolverKernels;
  /** The gap between 1 and the next number. */
  readonly epsilon: number;
}

export const DOUBLE: Precision = { Vector: Float64Array, kernels, epsilon: Number.EPSILON };
export const SINGLE: Precision = {
  Vector: Float32Array,
  kernels: typed(rawKernels.single, 4),
  epsilon: 2 ** -23,
};

export const precisionOf = (array: Vector): Precision =>
  array instanceof Float32Array ? SINGLE : DOUBLE;

export function clear(array: Vector): void {
  kernels.clear(array, array.byteLength);
}

export function copy(out: Vector, x: Vector): void {
  kernels.copy(out, x, x.byteLength);
}
