import { accounts, Doing } from '../support/accounts.js';
import {
  deliver,
  type Communicator,
  type Halo,
  type HaloLink,
  type NumberArray,
} from './communicator.js';
import { linesFor, type Pool } from './pool.js';
import { Signal, type Patience } from './signal.js';
import { PackingList, unpack, WORD_BYTES, wordsOf } from './trays.js';

/**
 * One direction of a link: a signal and two trays, used in turn. Two suffice, since a sender
 * cannot start exchange n + 2 before it has heard from its neighbour in exchange n + 1.
 */
class Mailbox {
  readonly signal: Signal;
  readonly trays: Int32Array[];

  static lines(capacity: number): number {
    return 1 + 2 * linesFor(WORD_BYTES * capacity);
  }

  constructor(
    pool: Pool,
    readonly line: number,
    capacity: number,
  ) {
    this.signal = new Signal(pool, line);
    const trayLines = linesFor(WORD_BYTES * capacity);
    this.trays = [0, 1].map((k) => pool.view(Int32Array, line + 1 + k * trayLines, capacity));
  }
}

export class MailboxHalo implements Halo {
  private outgoing: Mailbox[] = [];
  private incoming: Mailbox[] = [];
  private readonly lists: PackingList[];
  /** The most words that an item may have. */
  private widest = 0;
  private exchanges = 0;

  constructor(
    private readonly comm: Communicator,
    private readonly pool: Pool,
    private readonly patience: Patience,
    private readonly links: readonly HaloLink[],
    private readonly starts: ArrayLike<number>,
  ) {
    this.lists = links.map(({ send }) => new PackingList(send));
  }

  begin(owned: NumberArray, width = 1): void {
    const words = wordsOf(owned, width);
    if (words.anItem > this.widest) this.openMailboxes(words.anItem);
    if (this.links.length === 0) return;
    const outer = accounts.begin(Doing.halo);
    for (let k = 0; k < this.links.length; k++) {
      this.lists[k].pack(this.outgoing[k].trays[this.exchanges & 1], words);
      this.outgoing[k].signal.raise();
    }
    accounts.resume(outer);
  }

  end(halo: NumberArray, width = 1): void {
    if (this.links.length === 0) return;
    const outer = accounts.begin(Doing.haloWait);
    for (const { signal } of this.incoming) signal.await(this.exchanges, this.patience);
    accounts.begin(Doing.halo);
    const words = wordsOf(halo, width);
    for (let k = 0; k < this.links.length; k++) {
      const tray = this.incoming[k].trays[this.exchanges & 1];
      unpack(words, this.starts[k], tray, this.links[k].receiveCount);
    }
    accounts.resume(outer);
    this.exchanges = (this.exchanges + 1) | 0;
  }

  close(): void {
    this.comm.barrier(); // Neighbours may still be reading.
    for (const { line } of this.outgoing.splice(0)) this.pool.release(line);
    this.widest = 0;
  }

  /** Every rank meets a new width in the same exchange, so this is collective. */
  private openMailboxes(width: number): void {
    const { pool, links } = this;
    const narrower = this.outgoing;
    const addresses = new Map<number, Int32Array>();
    this.outgoing = links.map(({ rank, send }) => {
      const line = pool.take(Mailbox.lines(send.length * width));
      addresses.set(rank, Int32Array.of(line, send.length));
      return new Mailbox(pool, line, send.length * width);
    });
    const received = deliver(this.comm, addresses);
    for (const { line } of narrower) pool.release(line);
    this.incoming = links.map(({ rank, receiveCount }) => {
      const address = received.get(rank);
      if (address?.[1] !== receiveCount) {
        throw new Error(`Ranks ${this.comm.rank} and ${rank} disagree about their halo.`);
      }
      return new Mailbox(pool, address[0], receiveCount * width);
    });
    this.widest = width;
    this.exchanges = 0;
  }
}
