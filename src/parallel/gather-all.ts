import type { Communicator } from './communicator.js';
import { Gather } from './gather.js';

/** Every rank's few values, in the order of the ranks, for every rank. Collective. */
export function gatherAll(comm: Communicator, own: ArrayLike<number>): Float64Array {
  const { before, total } = comm.prefixSum(own.length);
  const all = new Float64Array(total);
  all.set(own, before);
  comm.sumEach(all);
  return all;
}

/** Every rank's values in their global order, `width` to an item, on rank 0. The others get none. Collective. */
export function gatherWhole(
  comm: Communicator,
  places: Float64Array | Int32Array,
  total: number,
  components: readonly Float64Array[],
  width = components.length,
): Float64Array {
  return new Gather(comm, places, total, 1).collect(components, width).values;
}
