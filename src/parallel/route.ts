import { runningTotals } from '../support/ranges.js';
import { deliver, type Communicator } from './communicator.js';

/** The records that one rank sends in a round, which bounds the memory in between. */
const ROUND = 2 ** 16;

/** Some records of whole numbers, each for one rank. */
export interface Records {
  readonly count: number;
  /** Negative for a record that is not sent. */
  rankOf(record: number): number;
  lengthOf(record: number): number;
  write(record: number, out: Int32Array, at: number): void;
}

/** Sends each record to its rank. Returns the parcels that arrive here, with whole records end to end. Collective. */
export function route(
  comm: Communicator,
  { count, rankOf, lengthOf, write }: Records,
): Int32Array[] {
  const arrived: Int32Array[] = [];
  for (let first = 0, most = comm.max(count); first < most; first += ROUND) {
    const end = Math.min(count, first + ROUND);
    const lengths = new Int32Array(comm.size);
    for (let k = first; k < end; k++) if (rankOf(k) >= 0) lengths[rankOf(k)] += lengthOf(k);
    const next = runningTotals(lengths);
    const outbox = new Int32Array(next[comm.size]);
    const parcels = new Map<number, Int32Array>();
    lengths.forEach(
      (length, rank) =>
        length > 0 && parcels.set(rank, outbox.subarray(next[rank], next[rank + 1])),
    );
    for (let k = first; k < end; k++) {
      const rank = rankOf(k);
      if (rank < 0) continue;
      write(k, outbox, next[rank]);
      next[rank] += lengthOf(k);
    }
    arrived.push(...deliver(comm, parcels).values());
  }
  return arrived;
}
