import type { Communicator } from './communicator.js';

/** Every rank's few values, in the order of the ranks, for every rank. Collective. */
export function gatherAll(comm: Communicator, own: ArrayLike<number>): Float64Array {
  const { before, total } = comm.prefixSum(own.length);
  const all = new Float64Array(total);
  all.set(own, before);
  comm.sumEach(all);
  return all;
}
