// A halo travels in trays of 32-bit words, which carry every type of number in its own bytes.
import { accounts } from '../support/accounts.js';
import { runningTotals } from '../support/ranges.js';
import type { HaloLink, NumberArray } from './communicator.js';

export const WORD_BYTES = Int32Array.BYTES_PER_ELEMENT;
/** From this many words on, one call copies them faster than a loop. */
const LONG_STRETCH = 128;

/** Where in the halo each link's items go. */
export const haloStarts = (links: readonly HaloLink[]): Int32Array =>
  runningTotals(links.map(({ receiveCount }) => receiveCount));

/** An array as words, and how many of them an item takes. */
export interface Words {
  readonly all: Int32Array;
  readonly anItem: number;
}

export const wordsOf = (array: NumberArray, width: number): Words => ({
  all: new Int32Array(array.buffer, array.byteOffset, array.byteLength / WORD_BYTES),
  anItem: (width * array.BYTES_PER_ELEMENT) / WORD_BYTES,
});

/** The items that go to one neighbour. Cells on a cut are numbered last, so many are consecutive. */
export class PackingList {
  /** For each stretch of consecutive items, its first and then its length. */
  private readonly stretches: number[] = [];

  constructor(send: Int32Array) {
    for (let k = 0; k < send.length; k++) {
      if (k === 0 || send[k] !== send[k - 1] + 1) this.stretches.push(send[k], 0);
      this.stretches[this.stretches.length - 1]++;
    }
  }

  /** Fills one message, and counts it. */
  pack(tray: Int32Array, { all, anItem }: Words): void {
    const { stretches } = this;
    let filled = 0;
    for (let k = 0; k < stretches.length; k += 2) {
      const first = anItem * stretches[k];
      const count = anItem * stretches[k + 1];
      if (count >= LONG_STRETCH) tray.set(all.subarray(first, first + count), filled);
      else for (let i = 0; i < count; i++) tray[filled + i] = all[first + i];
      filled += count;
    }
    accounts.counts.messages++;
    accounts.counts.haloBytes += WORD_BYTES * filled;
  }
}

/** Takes `count` items from a tray to their place in the halo. */
export function unpack(
  { all, anItem }: Words,
  start: number,
  tray: Int32Array,
  count: number,
): void {
  all.set(tray.subarray(0, anItem * count), anItem * start);
}
