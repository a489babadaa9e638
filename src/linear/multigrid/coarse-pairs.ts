import { allocate, release } from '../../kernels/arena.js';
import { kernels } from '../../kernels/kernels.js';
import type { HaloLink } from '../../parallel/communicator.js';
import type { Sparsity } from '../sparsity.js';

export const NO_AGGREGATE = -1;

export interface Aggregates {
  /** The aggregate of each row. */
  readonly of: Int32Array;
  readonly count: number;
}

export interface CoarsePairs {
  readonly first: Int32Array;
  readonly second: Int32Array;
  /** Where each fine pair goes, as ../../kernels/assembly/aggregates.ts codes it. */
  readonly slots: Int32Array;
}

/** `haloOf` gives each halo item's coarse index. Without it, pairs with the halo are dropped. */
export function coarsenPairs(
  fine: Pick<Sparsity, 'rows' | 'first' | 'second'>,
  { of, count }: Aggregates,
  haloOf?: Int32Array,
): CoarsePairs {
  const pairs = fine.first.length;
  const [slots, next, higher, firsts, seconds] = Array.from({ length: 5 }, () =>
    allocate(Int32Array, pairs),
  );
  const head = allocate(Int32Array, count);
  const scratch = allocate(Int32Array, count + (haloOf?.length ?? 0));
  kernels.listPairsByAggregate(
    head,
    next,
    higher,
    slots,
    of,
    haloOf,
    fine.first,
    fine.second,
    pairs,
    fine.rows,
  );
  const found = kernels.numberCoarsePairs(
    slots,
    firsts,
    seconds,
    scratch,
    head,
    next,
    higher,
    count,
  );
  release(next, higher, head, scratch);
  const [first, second] = [firsts, seconds].map((ends) => {
    const kept = allocate(Int32Array, found);
    kept.set(ends.subarray(0, found));
    return kept;
  });
  release(firsts, seconds);
  return { first, second, slots };
}

/** The sparsity of the aggregates, with a halo of the neighbours' aggregates. Collective. */
export function coarsenSparsity(
  fine: Sparsity,
  aggregates: Aggregates,
): { sparsity: Sparsity; slots: Int32Array } {
  const { comm } = fine;
  const haloOf = allocate(Int32Array, fine.haloCount);
  fine.halo.begin(aggregates.of);
  fine.halo.end(haloOf);

  // Both sides of a link list its aggregates in the order in which they first appear.
  let item = 0;
  let haloCount = 0;
  const links = fine.links.map(({ rank, send, receiveCount }): HaloLink => {
    const places = new Map([[NO_AGGREGATE, NO_AGGREGATE]]);
    for (const end = item + receiveCount; item < end; item++) {
      if (!places.has(haloOf[item])) places.set(haloOf[item], aggregates.count + haloCount++);
      haloOf[item] = places.get(haloOf[item]) as number;
    }
    const sent = new Set(send.map((row) => aggregates.of[row]));
    sent.delete(NO_AGGREGATE);
    return { rank, send: Int32Array.from(sent), receiveCount: places.size - 1 };
  });
  const { first, second, slots } = coarsenPairs(fine, aggregates, haloOf);
  release(haloOf);
  return {
    sparsity: {
      comm,
      rows: aggregates.count,
      haloCount,
      links,
      halo: comm.connect(links),
      first,
      second,
    },
    slots,
  };
}
