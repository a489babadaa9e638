import type { Communicator } from './communicator.js';

/** The most items that travel in one round, over all ranks. It bounds the memory in between. */
const ROUND = 2 ** 17;

/** Brings distributed values to rank 0, in their global order. */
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
    const { comm, share } = this;
    const all = comm.rank === 0 ? new Float64Array(this.total) : undefined;
    for (let round = 0; round < this.rounds; round++) {
      const range = [round * share, (round + 1) * share];
      const addresses = comm.deliver(new Map([[0, this.places.subarray(...range)]]));
      const parcels = comm.deliver(new Map([[0, owned.subarray(...range)]]));
      for (const [sender, places] of addresses) {
        const values = parcels.get(sender) as Float64Array;
        for (let i = 0; all && i < places.length; i++) all[places[i]] = values[i];
      }
    }
    return all;
  }
}
