import { deserialize, serialize } from 'node:v8';
import type { Communicator } from './communicator.js';

/** Copies of every rank's value, in their order, on rank 0. The others get none. Collective. */
export function gatherObjects<Value>(comm: Communicator, own: Value): Value[] {
  const bytes = serialize(own);
  // The reader stops at the value's end, and so never sees the padding.
  const words = new Int32Array(Math.ceil(bytes.length / 4));
  bytes.copy(new Uint8Array(words.buffer));
  const all: Value[] = [];
  comm.send(new Map([[0, words]]), (_, lent) =>
    all.push(deserialize(new Uint8Array(lent.slice().buffer))),
  );
  return all;
}
