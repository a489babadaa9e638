import type { Communicator } from './communicator.js';

/** Brings distributed values to rank 0, in their global order. */
export class Gather {
  private readonly places: Map<number, Int32Array>;

  /** `places` gives the global index of each item that this rank owns. Collective. */
  constructor(
    private readonly comm: Communicator,
    places: Int32Array,
    private readonly total: number,
  ) {
    this.places = comm.deliver(new Map([[0, places]]));
  }

  /** Collective. Only rank 0 gets a result. */
  collect(owned: Float64Array): Float64Array | undefined {
    const parcels = this.comm.deliver(new Map([[0, owned]]));
    if (this.comm.rank !== 0) return undefined;
    const all = new Float64Array(this.total);
    for (const [sender, places] of this.places) {
      const values = parcels.get(sender) as Float64Array;
      for (let i = 0; i < places.length; i++) all[places[i]] = values[i];
    }
    return all;
  }
}
