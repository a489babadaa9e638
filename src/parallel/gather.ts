import type { Communicator } from './communicator.js';

/** The most items that travel in one round, over all ranks. It bounds the memory in between. */
const ROUND = 2 ** 17;

/** Brings distributed values to rank 0, in their global order, and back. */
export class Gather {
  private readonly share: number;
  private readonly rounds: number;

  /** `places` gives the global index of each item that this rank owns. Collective. */
  constructor(
    private readonly comm: Communicator,
    private readonly places: Int32Array,
    private readonly total: number,
  ) {
    this.share = Math.ceil(ROUND / comm.size);
    this.rounds = comm.max(Math.ceil(places.length / this.share));
  }

  /** Collective. Only rank 0 gets a result. */
  collect(owned: Float64Array): Float64Array | undefined {
    const { comm } = this;
    const all = comm.rank === 0 ? new Float64Array(this.total) : undefined;
    this.eachRound((addresses, start) => {
      const parcels = comm.deliver(new Map([[0, owned.subarray(start, start + this.share)]]));
      for (const [sender, places] of addresses) {
        const values = parcels.get(sender) as Float64Array;
        for (let i = 0; all && i < places.length; i++) all[places[i]] = values[i];
      }
    });
    return all;
  }

  /** Fills `owned` from `all`, which only rank 0 needs. Collective. */
  distribute(owned: Float64Array, all?: Float64Array): void {
    this.eachRound((addresses, start) => {
      const parcels = new Map<number, Float64Array>();
      for (const [receiver, places] of addresses) {
        parcels.set(receiver, Float64Array.from(places, (place) => all?.[place] ?? NaN));
      }
      owned.subarray(start).set(this.comm.deliver(parcels).get(0) as Float64Array);
    });
  }

  /** Rank 0 learns the places of each rank's items from `start` onwards. */
  private eachRound(move: (addresses: Map<number, Int32Array>, start: number) => void): void {
    const { comm, places, share } = this;
    for (let start = 0; start < this.rounds * share; start += share) {
      move(comm.deliver(new Map([[0, places.subarray(start, start + share)]])), start);
    }
  }
}
