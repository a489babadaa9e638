import { ALONE, chunksOf, type Crew } from './crew.js';
import { sharedArray } from './shared-array.js';

/** Group g holds `members[start[g]]` up to `members[start[g + 1]]`. */
export interface Groups {
  readonly start: Int32Array;
  readonly members: Int32Array;
}

export function membersOf({ start, members }: Groups, group: number): Int32Array {
  return members.subarray(start[group], start[group + 1]);
}

/** A stable counting sort, into shared arrays, that puts each index i in the group `keys[i]`. */
export function groupByKey(keys: Int32Array, count: number, crew: Crew = ALONE): Groups {
  const chunks = chunksOf(keys.length);
  // A row for each chunk: first its count in each group, and then its place there.
  const table = crew.share(() => sharedArray(Int32Array, chunks.length * count));
  crew.divide(chunks, ({ start, end }, chunk) => {
    const counts = new Int32Array(count);
    countKeys(counts, keys, start, end);
    table.set(counts, chunk * count);
  });

  const groups = crew.share(() => {
    const start = sharedArray(Int32Array, count + 1);
    for (let group = 0, filled = 0; group < count; group++) {
      for (let at = group; at < table.length; at += count) {
        const size = table[at];
        table[at] = filled;
        filled += size;
      }
      start[group + 1] = filled;
    }
    return { start, members: sharedArray(Int32Array, keys.length) };
  });

  crew.divide(chunks, ({ start, end }, chunk) => {
    const next = table.slice(chunk * count, (chunk + 1) * count);
    placeKeys(groups.members, next, keys, start, end);
  });
  return groups;
}

/** Each index's place in its group, in a shared array. `keys` are those that made the groups. */
export function placesIn(groups: Groups, keys: Int32Array, crew: Crew = ALONE): Int32Array {
  const { start: groupStart, members } = groups;
  const places = crew.share(() => sharedArray(Int32Array, keys.length));
  crew.divide(chunksOf(keys.length), ({ start, end }) => {
    for (let k = start; k < end; k++) places[members[k]] = k - groupStart[keys[members[k]]];
  });
  return places;
}

function countKeys(counts: Int32Array, keys: Int32Array, start: number, end: number): void {
  for (let i = start; i < end; i++) counts[keys[i]]++;
}

function placeKeys(
  members: Int32Array,
  next: Int32Array,
  keys: Int32Array,
  start: number,
  end: number,
): void {
  for (let i = start; i < end; i++) members[next[keys[i]]++] = i;
}
