import { runningTotals, type Range } from '../support/crew.js';
import type { Communicator } from './communicator.js';

/** The items that travel in one round, over all ranks. It bounds the memory in between. */
const ROUND = 2 ** 16;
/** With less from each rank, the parcels of a large team would grow with the square of its size. */
const LEAST_SHARE = 2 ** 12;
/** For the same reason, only so many ranks hold a slab that each has at least this many items. */
const LEAST_SLAB = 2 ** 16;

/** The values of some items in a row of the global order, with an item's components together. */
export interface Slab {
  readonly start: number;
  readonly values: Float64Array;
}

/** Brings distributed values into their global order, a slab to a rank, and back. */
export class Gather {
  /** This rank's slab, which may be empty. */
  readonly range: Range;
  /** The items in every slab but the last. */
  private readonly stride: number;
  private readonly share: number;
  private readonly rounds: number;
  private readonly outbox: Float64Array;
  private slab = new Float64Array(0);

  /** `places` gives the global index of each item that this rank owns. Collective. */
  constructor(
    private readonly comm: Communicator,
    private readonly places: Int32Array,
    readonly total: number,
    holders = Math.min(comm.size, Math.ceil(total / LEAST_SLAB)),
  ) {
    const stride = (this.stride = Math.ceil(total / holders));
    const [start, end] = [comm.rank, comm.rank + 1].map((k) => Math.min(total, k * stride));
    this.range = { start, end };
    this.share = Math.max(LEAST_SHARE, Math.ceil(ROUND / comm.size));
    this.rounds = comm.max(Math.ceil(places.length / this.share));
    this.outbox = new Float64Array(2 * Math.min(this.share, places.length));
  }

  /** `components` beyond those given are zero. The values last until the next call. Collective. */
  collect(components: readonly Float64Array[], width = components.length): Slab {
    const { start, end } = this.range;
    const length = width * (end - start);
    if (this.slab.length < length) this.slab = new Float64Array(length);
    const values = this.slab.subarray(0, length);
    if (width > components.length) values.fill(0);
    components.forEach((owned, component) => {
      for (let round = 0; round < this.rounds; round++) {
        this.comm.send(this.parcelsOf(round, owned), (_sender, parcel) => {
          for (let k = 0; k < parcel.length; k += 2)
            values[width * (parcel[k] - start) + component] = parcel[k + 1];
        });
      }
    });
    return { start, values };
  }

  /** Fills `owned` from every rank's slab. Collective. */
  distribute(owned: Float64Array, slab: Float64Array): void {
    for (let round = 0; round < this.rounds; round++) {
      const replies = new Map<number, Float64Array>();
      this.comm.send(this.parcelsOf(round), (sender, parcel) => {
        const reply = parcel.slice();
        for (let k = 0; k < reply.length; k += 2) reply[k] = slab[reply[k] - this.range.start];
        replies.set(sender, reply);
      });
      this.comm.send(replies, (_holder, reply) => {
        for (let k = 0; k < reply.length; k += 2) owned[reply[k + 1]] = reply[k];
      });
    }
  }

  /** For each holder, pairs of a global place and its value or, without any, its local place. */
  private parcelsOf(round: number, owned?: Float64Array): Map<number, Float64Array> {
    const { places, share, stride, outbox } = this;
    const first = round * share;
    const end = Math.min(places.length, first + share);
    const lengths = new Int32Array(Math.ceil(this.total / stride));
    for (let k = first; k < end; k++) lengths[(places[k] / stride) | 0] += 2;
    const next = runningTotals(lengths);
    const parcels = new Map<number, Float64Array>();
    lengths.forEach((length, holder) => {
      if (length > 0) parcels.set(holder, outbox.subarray(next[holder], next[holder + 1]));
    });
    for (let k = first; k < end; k++) {
      const at = (next[(places[k] / stride) | 0] += 2) - 2;
      outbox[at] = places[k];
      outbox[at + 1] = owned ? owned[k] : k;
    }
    return parcels;
  }
}
