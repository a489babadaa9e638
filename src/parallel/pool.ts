import type { ArrayType } from '../support/shared-array.js';

/** Places in the pool are counted in cache lines, so no two writers ever share one. */
export const LINE_BYTES = 64;
export const LINE_WORDS = LINE_BYTES / 4;
const LIMIT_BYTES = 2 ** 32;

export const linesFor = (bytes: number): number => Math.ceil(bytes / LINE_BYTES);

/** The memory that a team's threads share. Line 0 counts the lines taken so far. */
export class Pool {
  readonly buffer: SharedArrayBuffer;
  private readonly taken: Int32Array;

  constructor(buffer = new SharedArrayBuffer(LINE_BYTES, { maxByteLength: LIMIT_BYTES })) {
    this.buffer = buffer;
    this.taken = new Int32Array(buffer, 0, 1);
  }

  /** Returns the first of `lines` fresh, zeroed lines. Any thread may call it at any time. */
  take(lines: number): number {
    const first = 1 + Atomics.add(this.taken, 0, lines);
    const end = (first + lines) * LINE_BYTES;
    try {
      if (this.buffer.byteLength < end) this.buffer.grow(end);
    } catch (error) {
      // Another thread may have grown it further in the meantime.
      if (this.buffer.byteLength < end) throw error;
    }
    return first;
  }

  view<T>(Type: ArrayType<T>, line: number, length: number): T {
    return new Type(this.buffer, line * LINE_BYTES, length);
  }
}
