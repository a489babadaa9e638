// Each thread has one arena: the shared WebAssembly memory in which kernels and typed arrays meet.
import { InputError } from '../support/errors.js';
import { askForHugePages } from '../support/huge-pages.js';
import type { ArrayType, Allocator } from '../support/shared-array.js';
import { memory, MOST_PAGES, PAGE_BYTES, rawKernels } from './memory.js';

const GROWTH_PAGES = 1024;
/** An arena that has neither this size nor such an array would waste much of a huge page [bytes]. */
const LARGE = { arena: 16 * 2 ** 20, array: 2 ** 20 };
/** Arrays start on a cache line and are padded with zeros to a whole one. */
export const LINE_BYTES = 64;

interface Gap {
  start: number;
  end: number;
}

/** Released ranges, in ascending order. */
const gaps: Gap[] = [];
/** The padded size of each array in use, by its address. */
const sizes = new Map<number, number>();
/** All above this is free. The first page is the kernels' own. */
let top = PAGE_BYTES;
/** The end of what is to be on huge pages. */
let advised = 0;
/** Growing shared memory makes a new buffer object, but views of the older ones stay valid. */
const buffers = new WeakSet<ArrayBufferLike>();
/** One for each call of `collectingAllocations` that is under way. */
const collections: Set<ArrayBufferView>[] = [];
/** Kept only on request, since looking here slows every call of a kernel. */
const released = process.env.HALOFLOW_CHECK_ARENA ? new WeakSet<ArrayBufferView>() : undefined;

export const padded = (bytes: number): number =>
  Math.ceil(Math.max(bytes, 1) / LINE_BYTES) * LINE_BYTES;

function extend(bytes: number): number {
  const start = top;
  const pages = memory.buffer.byteLength / PAGE_BYTES;
  const missing = Math.ceil((start + bytes) / PAGE_BYTES) - pages;
  if (missing > 0) {
    const room = MOST_PAGES - 1 - pages;
    if (missing > room) {
      throw new InputError(
        "One thread's share of the problem needs more than the 4 GiB that WebAssembly can " +
          'address. Use more threads, even beyond the number of cores.',
      );
    }
    try {
      memory.grow(Math.min(Math.max(missing, GROWTH_PAGES), room));
    } catch {
      throw new InputError('The machine ran out of memory. Use a coarser mesh, or free some.');
    }
  }
  top += bytes;
  const isLarge = top > LARGE.arena || bytes > LARGE.array;
  if (isLarge && top > advised) {
    const { buffer } = memory;
    askForHugePages(new Uint8Array(buffer, start));
    advised = buffer.byteLength;
  }
  return start;
}

/** Takes the tightest gap that fits, or else the top, along with any gap that touches it. */
function take(bytes: number): number {
  const room = (gap: Gap): number => (gap.end === top ? Infinity : gap.end - gap.start);
  let best: Gap | undefined;
  for (const gap of gaps) if (room(gap) >= bytes && !(best && room(best) <= room(gap))) best = gap;
  if (!best) return extend(bytes);

  const { start, end } = best;
  if (start + bytes > end) extend(start + bytes - end);
  best.start += bytes;
  if (best.start >= end) gaps.splice(gaps.indexOf(best), 1);
  return start;
}

/** A zeroed array that kernels can use. It lives until `release`. */
export const allocate: Allocator = (Type, length) => newArray(Type, length, Infinity);

/** The same, for a caller who will overwrite it. Only its padding is zeroed. */
export const borrow: Allocator = (Type, length) => newArray(Type, length, LINE_BYTES);

/** `cleared` counts bytes from its end. */
function newArray<T extends ArrayBufferView>(
  Type: ArrayType<T>,
  length: number,
  cleared: number,
): T {
  const bytes = padded(length * Type.BYTES_PER_ELEMENT);
  const start = take(bytes);
  sizes.set(start, bytes);
  // Fresh pages too: one that is read before it is written faults twice.
  rawKernels.double.clear(start + Math.max(0, bytes - cleared), Math.min(bytes, cleared));
  // Read once: when any thread grows any shared memory, this one's buffer object is replaced.
  const { buffer } = memory;
  buffers.add(buffer);
  const array = new Type(buffer, start, length);
  for (const collection of collections) collection.add(array);
  return array;
}

/** A copy of `numbers` that kernels can use. */
export function inArena<T extends Int32Array | Float64Array>(
  Type: ArrayType<T>,
  numbers: ArrayLike<number>,
): T {
  const array = allocate(Type, numbers.length);
  array.set(numbers);
  return array;
}

/** Hands back arrays from `allocate`, whose memory later ones will take. The start of one stands for all of it. */
export function release(...arrays: ArrayBufferView[]): void {
  for (const array of arrays) {
    for (const collection of collections) collection.delete(array);
    const start = addressOf(array);
    released?.add(array);
    const gap = { start, end: start + (sizes.get(start) ?? 0) };
    if (!sizes.delete(start)) throw new Error('An array was released twice.');
    let index = gaps.findLastIndex((other) => other.start < gap.end) + 1;
    if (gaps[index]?.start === gap.end) gap.end = gaps.splice(index, 1)[0].end;
    if (gaps[index - 1]?.end === start) gap.start = gaps.splice(--index, 1)[0].start;
    gaps.splice(index, 0, gap);
  }
}

/** Moves an array into the tightest gap, so that the gaps around its old place can join. */
export function settle<T extends Int32Array | Float64Array>(array: T): T {
  const moved = borrow(array.constructor as unknown as ArrayType<T>, array.length);
  rawKernels.double.copy(addressOf(moved), addressOf(array), array.byteLength);
  release(array);
  return moved;
}

/** Returns what `build` makes, and the arrays that it keeps, so that all can be released at once. */
export function collectingAllocations<Result>(build: () => Result): [Result, ArrayBufferView[]] {
  const arrays = new Set<ArrayBufferView>();
  collections.push(arrays);
  try {
    return [build(), [...arrays]];
  } finally {
    collections.pop();
  }
}

/** Releases all that `work` allocates. */
export function withScratch<Result>(work: () => Result): Result {
  const [result, arrays] = collectingAllocations(work);
  release(...arrays);
  return result;
}

export function addressOf(array: ArrayBufferView): number {
  if (!buffers.has(array.buffer)) throw new Error('A kernel got an array from outside the arena.');
  if (released?.has(array)) throw new Error('An array was used after its release.');
  return array.byteOffset;
}

/** The most that the arena has had to hold. */
export const peakBytes = (): number => top;
