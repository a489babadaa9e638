import { accounts, Doing } from '../../support/accounts.js';
import type { Halo, HaloLink, NumberArray } from '../communicator.js';
import { PackingList, unpack, wordsOf } from '../trays.js';
import type { Transfers } from './transfers.js';

/** A link to a rank of another process. */
export interface FarLink extends HaloLink {
  readonly process: number;
  readonly tags: { readonly out: number; readonly in: number };
  /** Where in the halo its items go. */
  readonly start: number;
}

interface Trays {
  readonly out: Int32Array;
  readonly in: Int32Array;
}

/** Messages for the neighbours in other processes, and mailboxes for those in this one. */
export class ClusterHalo implements Halo {
  /** For each link, by the words in an item. */
  private readonly trays = new Map<number, Trays[]>();
  private readonly lists: PackingList[];

  constructor(
    private readonly near: Halo,
    private readonly links: readonly FarLink[],
    private readonly transfers: Transfers,
  ) {
    this.lists = links.map(({ send }) => new PackingList(send));
  }

  begin(owned: NumberArray, width = 1): void {
    const { links, transfers } = this;
    const outer = accounts.begin(Doing.halo);
    const words = wordsOf(owned, width);
    const trays = this.traysOf(words.anItem);
    for (let k = 0; k < links.length; k++) {
      const { process, tags } = links[k];
      transfers.receive(trays[k].in, process, tags.in);
      this.lists[k].pack(trays[k].out, words);
      transfers.send(trays[k].out, process, tags.out);
    }
    accounts.resume(outer);
    this.near.begin(owned, width);
  }

  end(halo: NumberArray, width = 1): void {
    const { links } = this;
    const outer = accounts.begin(Doing.haloWait);
    this.transfers.finish();
    accounts.begin(Doing.halo);
    const words = wordsOf(halo, width);
    const trays = this.traysOf(words.anItem);
    for (let k = 0; k < links.length; k++)
      unpack(words, links[k].start, trays[k].in, links[k].receiveCount);
    accounts.resume(outer);
    this.near.end(halo, width);
  }

  close(): void {
    this.near.close();
    this.trays.clear();
  }

  private traysOf(width: number): Trays[] {
    const known = this.trays.get(width);
    if (known) return known;
    const trays = this.links.map(({ send, receiveCount }) => ({
      out: new Int32Array(width * send.length),
      in: new Int32Array(width * receiveCount),
    }));
    this.trays.set(width, trays);
    return trays;
  }
}
