import { InputError } from './errors.js';
import { sharedBytes } from './huge-pages.js';

export interface ArrayType<T> {
  new (buffer: ArrayBufferLike, byteOffset?: number, length?: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** Gives a zeroed array. */
export type Allocator = <T extends ArrayBufferView>(Type: ArrayType<T>, length: number) => T;

export const plainArray: Allocator = (Type, length) =>
  new Type(new ArrayBuffer(length * Type.BYTES_PER_ELEMENT));

/** Some releases of Node silently shorten a longer array on its way to a worker. */
const MOST_BYTES = 2 ** 32 - 2 ** 23;

/** A zeroed typed array that reaches a worker without being copied. */
export function sharedArray<T>(Type: ArrayType<T>, length: number): T {
  if (length * Type.BYTES_PER_ELEMENT > MOST_BYTES)
    throw new InputError(
      'One list of this input passes 4 GiB, which is the most that a process can read at once. ' +
        'Use a smaller one, or read a polyMesh with several MPI processes.',
    );
  const { buffer, start } = sharedBytes(length * Type.BYTES_PER_ELEMENT);
  return new Type(buffer, start, length);
}

/** The lists end to end, in a shared array. */
export function sharedJoin(lists: readonly ArrayLike<number>[]): Int32Array {
  const length = lists.reduce((sum, list) => sum + list.length, 0);
  const joined = sharedArray(Int32Array, length);
  let filled = 0;
  for (const list of lists) {
    joined.set(list, filled);
    filled += list.length;
  }
  return joined;
}

/** Zeroed lists in one shared buffer, since posting many buffers takes the square of their number. */
export function sharedLists(lengths: readonly number[]): Int32Array[] {
  const total = lengths.reduce((sum, length) => sum + length, 0);
  const all = sharedArray(Int32Array, total);
  let end = 0;
  return lengths.map((length) => all.subarray(end, (end += length)));
}
