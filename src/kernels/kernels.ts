import { addressOf } from './arena.js';
import type { Kernels, Vector } from './contracts.js';
import { rawKernels, type RawKernel } from './memory.js';

export type { Kernels, Vector };

type Argument = number | ArrayBufferView | undefined;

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

function typed(raw: Record<string, RawKernel>): Kernels {
  const bound = Object.entries(raw).map(([name, kernel]) => [name, withAddresses(kernel)]);
  return Object.fromEntries(bound) as Kernels;
}

/** Kernels for doubles, and for fields. */
export const kernels = typed(rawKernels.double);

/** A kind of vector with the kernels that work on it. */
export interface Precision {
  readonly Vector: Float32ArrayConstructor | Float64ArrayConstructor;
  readonly kernels: Kernels;
}

export const DOUBLE: Precision = { Vector: Float64Array, kernels };
export const SINGLE: Precision = { Vector: Float32Array, kernels: typed(rawKernels.single) };

export function clear(array: Vector): void {
  kernels.clear(array, array.byteLength);
}

export function copy(out: Vector, x: Vector): void {
  kernels.copy(out, x, x.byteLength);
}
