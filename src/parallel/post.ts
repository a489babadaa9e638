import type { ArrayType } from '../support/shared-array.js';
import type { NumberArray } from './communicator.js';
import { LINE_WORDS, linesFor, type Pool } from './pool.js';

export const TYPES: readonly ArrayType<NumberArray>[] = [Float64Array, Float32Array, Int32Array];

/** An array's place in `TYPES`, which travels with it. */
export const typeOf = (values: NumberArray): number =>
  TYPES.findIndex((Type) => values instanceof Type);

/**
 * Parcels of any size between any ranks. Each inbox is a linked list: a parcel is one header line
 * (next parcel, sender, type, length) and its contents, in the sender's own part of the pool.
 */
export class Post {
  private readonly inboxes: Int32Array;
  private outbox = { line: 0, lines: 0 };

  static lines(size: number): number {
    return size;
  }

  constructor(
    private readonly pool: Pool,
    line: number,
    private readonly rank: number,
    size: number,
  ) {
    this.inboxes = pool.view(Int32Array, line, size * LINE_WORDS);
  }

  /** The parcels stay in the outbox, so all must have collected before the next `send`. */
  send(outgoing: ReadonlyMap<number, NumberArray>): void {
    const { pool } = this;
    let needed = 0;
    for (const contents of outgoing.values()) needed += 1 + linesFor(contents.byteLength);
    if (needed > this.outbox.lines) {
      const lines = Math.max(needed, 2 * this.outbox.lines);
      this.outbox = { line: pool.take(lines), lines };
    }

    let { line } = this.outbox;
    for (const [receiver, contents] of outgoing) {
      const type = typeOf(contents);
      const next = Atomics.exchange(this.inboxes, receiver * LINE_WORDS, line);
      pool.view(Int32Array, line, 4).set([next, this.rank, type, contents.length]);
      pool.view(TYPES[type], line + 1, contents.length).set(contents);
      line += 1 + linesFor(contents.byteLength);
    }
  }

  /** Call once all have sent. */
  collect(): [number, NumberArray][] {
    const parcels: [number, NumberArray][] = [];
    let line = Atomics.exchange(this.inboxes, this.rank * LINE_WORDS, 0);
    while (line !== 0) {
      const [next, sender, type, length] = this.pool.view(Int32Array, line, 4);
      parcels.push([sender, this.pool.view(TYPES[type], line + 1, length)]);
      line = next;
    }
    return parcels.sort(([a], [b]) => a - b);
  }
}
