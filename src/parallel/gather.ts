import { runningTotals, type Range } from '../support/ranges.js';
import { plainArray, type ArrayType } from '../support/shared-array.js';
import { deliver, type Communicator, type NumberArray } from './communicator.js';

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

/** A list for each item, end to end. Item k's starts at `start[k]`, or at k times a `width` that all share. */
export type Lists<Entries extends NumberArray> = { readonly entries: Entries } & (
  | { readonly start: ArrayLike<number>; readonly width?: undefined }
  | { readonly width: number; readonly start?: undefined }
);

/** Brings distributed values into their global order, a slab to a rank, and back. Methods are collective. */
export class Gather {
  /** This rank's slab, which may be empty. */
  readonly range: Range;
  /** The items in every slab but the last. */
  private readonly stride: number;
  private readonly share: number;
  private readonly rounds: number;
  private slab: Float64Array = new Float64Array(0);
  private outbox = new ArrayBuffer(0);

  /** `places` gives the global index of each of this rank's items. Slab k is held by rank k × `spacing`. */
  constructor(
    private readonly comm: Communicator,
    private readonly places: Float64Array | Int32Array,
    readonly total: number,
    holders = Math.min(comm.size, Math.ceil(total / LEAST_SLAB)),
    private readonly spacing = 1,
  ) {
    this.stride = Math.ceil(total / holders) || 1;
    this.range = slabRange(total, holders, comm.rank % spacing ? holders : comm.rank / spacing);
    this.share = Math.max(LEAST_SHARE, Math.ceil(ROUND / comm.size));
    this.rounds = comm.max(Math.ceil(places.length / this.share));
  }

  /** `components` beyond those given are zero. The values last until the next call, and a longer slab comes from `newSlab`. */
  collect(
    components: readonly Float64Array[],
    width = components.length,
    newSlab = plainArray,
  ): Slab {
    const { start, end } = this.range;
    const length = width * (end - start);
    if (this.slab.length < length) this.slab = newSlab(Float64Array, length);
    const values = this.slab.subarray(0, length);
    if (width > components.length) values.fill(0);
    components.forEach((entries, component) =>
      this.post({ entries, width: 1 }, (parcel) => {
        for (let k = 0; k < parcel.length; k += 2)
          values[width * parcel[k] + component] = parcel[k + 1];
      }),
    );
    return { start, values };
  }

  /** Fills this rank's `slab` of lists, whose starts must be known. */
  collectLists<Entries extends NumberArray>(slab: Lists<Entries>, own: Lists<Entries>): void {
    const { entries, start, width = 0 } = slab;
    this.post(own, (parcel) => {
      for (let k = 0; k < parcel.length;) {
        const item = parcel[k++];
        const end = start ? start[item + 1] : width * (item + 1);
        for (let at = start ? start[item] : width * item; at < end; at++) entries[at] = parcel[k++];
      }
    });
  }

  /** Fills `owned` from every rank's slab, with `width` numbers an item. */
  distribute(owned: Float64Array | Int32Array, slab: Float64Array | Int32Array, width = 1): void {
    const { comm, places, share, stride, spacing } = this;
    for (let round = 0; round < this.rounds; round++) {
      const replies = new Map<number, Float64Array>();
      comm.send(this.parcelsOf(round, { entries: places, width: 0 }), (sender, wanted) => {
        const reply = new Float64Array(width * wanted.length);
        for (let k = 0, at = 0; k < wanted.length; k++)
          for (let c = 0; c < width; c++) reply[at++] = slab[width * wanted[k] + c];
        replies.set(sender, reply);
      });
      const answers = deliver(comm, replies);
      const next = new Int32Array(Math.ceil(this.total / stride));
      const byHolder = Array.from(
        next,
        (_, holder) => answers.get(holder * spacing) as Float64Array,
      );
      for (let k = round * share, end = Math.min(places.length, k + share); k < end; k++) {
        const holder = Math.floor(places[k] / stride);
        for (let c = 0; c < width; c++) owned[width * k + c] = byHolder[holder][next[holder]++];
      }
    }
  }

  private post<Entries extends NumberArray>(
    own: Lists<Entries>,
    receive: (parcel: Entries) => void,
  ): void {
    for (let round = 0; round < this.rounds; round++)
      this.comm.send(this.parcelsOf(round, own), (_, parcel) => receive(parcel));
  }

  /** For each holder, each item's place in that slab and then its list. */
  private parcelsOf<Entries extends NumberArray>(
    round: number,
    { entries, start, width = 0 }: Lists<Entries>,
  ): Map<number, Entries> {
    const { places, share, stride, spacing } = this;
    const first = round * share;
    const end = Math.min(places.length, first + share);
    const lengths = new Int32Array(Math.ceil(this.total / stride));
    for (let k = first; k < end; k++)
      lengths[Math.floor(places[k] / stride)] += 1 + (start ? start[k + 1] - start[k] : width);
    const next = runningTotals(lengths);
    const Type = entries.constructor as unknown as ArrayType<Entries>;
    const bytes = next[lengths.length] * Type.BYTES_PER_ELEMENT;
    if (this.outbox.byteLength < bytes) this.outbox = new ArrayBuffer(bytes);
    const outbox = new Type(this.outbox, 0, next[lengths.length]);
    const parcels = new Map<number, Entries>();
    lengths.forEach((length, holder) => {
      if (length > 0)
        parcels.set(holder * spacing, outbox.subarray(next[holder], next[holder + 1]) as Entries);
    });
    for (let k = first; k < end; k++) {
      const holder = Math.floor(places[k] / stride);
      let filled = next[holder];
      outbox[filled++] = places[k] - holder * stride;
      const last = start ? start[k + 1] : width * (k + 1);
      for (let at = start ? start[k] : width * k; at < last; at++) outbox[filled++] = entries[at];
      next[holder] = filled;
    }
    return parcels;
  }
}

/** The items of one slab among `holders`. Past the last it is empty. */
export function slabRange(total: number, holders: number, slab: number): Range {
  const stride = Math.ceil(total / holders) || 0;
  return { start: Math.min(total, slab * stride), end: Math.min(total, (slab + 1) * stride) };
}
