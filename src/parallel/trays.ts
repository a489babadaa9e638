// A halo travels in trays of doubles, which carry every type of number exactly.
import { accounts } from '../support/accounts.js';
import { runningTotals } from '../support/crew.js';
import type { HaloLink, NumberArray } from './communicator.js';

/** Where in the halo each link's items go. */
export const haloStarts = (links: readonly HaloLink[]): Int32Array =>
  runningTotals(links.map(({ receiveCount }) => receiveCount));

/** Fills one message, and counts it. */
export function pack(
  tray: Float64Array,
  owned: NumberArray,
  send: Int32Array,
  width: number,
): void {
  accounts.counts.messages++;
  accounts.counts.haloBytes += tray.BYTES_PER_ELEMENT * width * send.length;
  if (width === 1) {
    for (let i = 0; i < send.length; i++) tray[i] = owned[send[i]];
    return;
  }
  for (let i = 0; i < send.length; i++) {
    for (let j = 0; j < width; j++) tray[i * width + j] = owned[send[i] * width + j];
  }
}

export function unpack(halo: NumberArray, start: number, tray: Float64Array, count: number): void {
  for (let i = 0; i < count; i++) halo[start + i] = tray[i];
}
