import type { Communicator } from './communicator.js';
import { gatherAll } from './gather-all.js';
import { Gather } from './gather.js';

/** Where some items of the whole come once it is sorted by class. */
export interface Renumbering {
  /** Each item's place among those of its class, which keep their order. */
  readonly places: Float64Array;
  /** How many of the whole are in each class. */
  readonly counts: Float64Array;
}

/**
 * A stable counting sort of `total` items over all ranks. This one knows those with the `numbers`, and
 * their classes, from 0 to below `classCount`. An item that no rank names is in none. Collective.
 */
export function renumber(
  comm: Communicator,
  numbers: Float64Array,
  classes: Float64Array,
  total: number,
  classCount: number,
): Renumbering {
  const gather = new Gather(comm, numbers, total);
  const { values: slab } = gather.collect([classes.map((own) => own + 1)]);
  const own = new Float64Array(slab.length > 0 ? classCount : 0);
  for (const entry of slab) if (entry > 0) own[entry - 1]++;
  const [counts, next] = [new Float64Array(classCount), new Float64Array(classCount)];
  gatherAll(comm, own).forEach((count, k) => {
    counts[k % classCount] += count;
    if (k < comm.rank * classCount) next[k % classCount] += count;
  });
  slab.forEach((entry, k) => (slab[k] = entry > 0 ? next[entry - 1]++ : NaN));
  const places = new Float64Array(numbers.length);
  gather.distribute(places, slab);
  return { places, counts };
}
