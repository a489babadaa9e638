import { deserialize, serialize } from 'node:v8';
import type { Communicator } from './communicator.js';

function wordsOf(value: unknown): Int32Array {
  const bytes = serialize(value);
  // The reader stops at the value's end, and so never sees the padding.
  const words = new Int32Array(Math.ceil(bytes.length / 4));
  bytes.copy(new Uint8Array(words.buffer));
  return words;
}

const valueOf = <Value>(words: Int32Array): Value => deserialize(new Uint8Array(words.buffer));

/** Every rank's value, in their order, on rank 0. The others get none. Collective. */
export function gatherObjects<Value>(comm: Communicator, own: Value): Value[] {
  const all = comm.rank === 0 ? [own] : [];
  comm.send(new Map(comm.rank === 0 ? [] : [[0, wordsOf(own)]]), (_, lent) =>
    all.push(valueOf(lent.slice())),
  );
  return all;
}

/** What `make` gives on rank 0, for every rank. The ranks that know it double in each round. Collective. */
export function broadcast<Value>(comm: Communicator, make: () => Value): Value {
  const { rank, size } = comm;
  const own = rank === 0 ? make() : undefined;
  let words = rank === 0 && size > 1 ? wordsOf(own) : undefined;
  for (let known = 1; known < size; known *= 2) {
    const parcels = new Map(words && rank + known < size ? [[rank + known, words]] : []);
    comm.send(parcels, (_, lent) => (words = lent.slice()));
  }
  return rank === 0 ? (own as Value) : valueOf(words as Int32Array);
}

/** Every rank's value, in their order, for every rank. Collective. */
export function shareObjects<Value>(comm: Communicator, own: Value): Value[] {
  const all = gatherObjects(comm, own);
  return broadcast(comm, () => all);
}
