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
export function groupByKey(keys: Int32Array, count: number): Groups {
  const start = sharedArray(Int32Array, count + 1);
  for (let i = 0; i < keys.length; i++) start[keys[i] + 1]++;
  for (let group = 0; group < count; group++) start[group + 1] += start[group];
  const [members, next] = [sharedArray(Int32Array, keys.length), start.slice()];
  for (let i = 0; i < keys.length; i++) members[next[keys[i]]++] = i;
  return { start, members };
}

/** Each index's place in its group, in a shared array. `keys` are those that made the groups. */
export function placesIn({ start, members }: Groups, keys: Int32Array): Int32Array {
  const places = sharedArray(Int32Array, keys.length);
  for (let k = 0; k < keys.length; k++) places[members[k]] = k - start[keys[members[k]]];
  return places;
}
