import type { ArrayType } from '../support/shared-array.js';

/** Places in the pool are counted in cache lines, so no two writers ever share one. */
export const LINE_BYTES = 64;
export const LINE_WORDS = LINE_BYTES / 4;
const PAGE_BYTES = 65536;
const GROWTH_PAGES = 16;

export const linesFor = (bytes: number): number => Math.ceil(bytes / LINE_BYTES);

/**
 * The memory that a team's threads share. Line 0 counts the lines taken so far. It is WebAssembly
 * memory because views of a growable SharedArrayBuffer are ten times slower to index.
 */
export class Pool {
  private readonly taken: Int32Array;

  constructor(
    readonly memory = new WebAssembly.Memory({ initial: 1, maximum: 65536, shared: true }),
  ) {
    this.taken = new Int32Array(memory.buffer, 0, 1);
  }

  /** Returns the first of `lines` fresh, zeroed lines. Any thread may call it at any time. */
  take(lines: number): number {
    const first = 1 + Atomics.add(this.taken, 0, lines);
    // In small steps, since other threads may be growing it for the same need.
    let pages = this.memory.buffer.byteLength / PAGE_BYTES;
    while (pages * PAGE_BYTES < (first + lines) * LINE_BYTES) {
      pages = this.memory.grow(GROWTH_PAGES) + GROWTH_PAGES;
    }
    return first;
  }

  view<T>(Type: ArrayType<T>, line: number, length: number): T {
    const start = line * LINE_BYTES;
    const end = start + length * Type.BYTES_PER_ELEMENT;
    if (this.memory.buffer.byteLength < end) this.memory.grow(0); // Learn of another's growth.
    return new Type(this.memory.buffer, start, length);
  }
}
