import { allocate, release } from '../../kernels/arena.js';
import type { HaloLink } from '../../parallel/communicator.js';
import type { Sparsity } from '../sparsity.js';

export const NO_AGGREGATE = -1;

export interface Aggregates {
  /** The aggregate of each row. */
  readonly of: Int32Array;
  readonly count: number;
}

/** The slots of pairs that have no coarse pair. */
export const INSIDE = -1;
export const DROPPED = -2;

export interface CoarsePairs {
  readonly first: Int32Array;
  readonly second: Int32Array;
  /** For each fine pair, twice its coarse pair's number, plus 1 if it runs the other way. */
  readonly slots: Int32Array;
}

/** `haloOf` gives each halo item's coarse index. Without it, pairs with the halo are dropped. */
export function coarsenPairs(
  fine: Pick<Sparsity, 'rows' | 'first' | 'second'>,
  { of, count }: Aggregates,
  haloOf?: Int32Array,
): CoarsePairs {
  const { rows } = fine;
  const pairs = fine.first.length;
  const slots = allocate(Int32Array, pairs);
  const higher = allocate(Int32Array, pairs);
  // The fine pairs whose lower end is each aggregate, as linked lists, counted from 1.
  const head = allocate(Int32Array, count);
  const next = allocate(Int32Array, pairs);
  for (let k = pairs - 1; k >= 0; k--) {
    const j = fine.second[k];
    const I = of[fine.first[k]];
    const J = j < rows ? of[j] : (haloOf?.[j - rows] ?? NO_AGGREGATE);
    if (I === NO_AGGREGATE || J === NO_AGGREGATE) slots[k] = DROPPED;
    else if (I === J) slots[k] = INSIDE;
    else {
      slots[k] = I < J ? 0 : 1;
      higher[k] = Math.max(I, J);
      next[k] = head[Math.min(I, J)];
      head[Math.min(I, J)] = k + 1;
    }
  }

  const ends = allocate(Int32Array, 2 * pairs);
  const latestWith = allocate(Int32Array, count + (haloOf?.length ?? 0));
  let found = 0;
  for (let I = 0; I < count; I++) {
    const before = found;
    for (let k = head[I] - 1; k >= 0; k = next[k] - 1) {
      const J = higher[k];
      if (latestWith[J] <= before) {
        ends[2 * found] = I;
        ends[2 * found + 1] = J;
        latestWith[J] = ++found;
      }
      slots[k] += 2 * (latestWith[J] - 1);
    }
  }
  release(higher, head, next, latestWith);
  const first = allocate(Int32Array, found);
  const second = allocate(Int32Array, found);
  for (let k = 0; k < found; k++) {
    first[k] = ends[2 * k];
    second[k] = ends[2 * k + 1];
  }
  release(ends);
  return { first, second, slots };
}

/** The sparsity of the aggregates, with a halo of the neighbours' aggregates. Collective. */
export function coarsenSparsity(fine: Sparsity, aggregates: Aggregates): { sparsity: Sparsity; slots: Int32Array } {
  const { comm } = fine;
  const haloOf = new Int32Array(fine.haloCount);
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
  return { sparsity: { comm, rows: aggregates.count, haloCount, links, halo: comm.connect(links), first, second }, slots };
}
