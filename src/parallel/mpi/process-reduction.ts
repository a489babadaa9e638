import type { Combine } from '../reduction.js';
import { Kind } from './addresses.js';
import type { Transfers } from './transfers.js';
import type { World } from './world.js';

/**
 * Recursive doubling among the processes, for one thread of each. MPI's own reduction promises
 * neither the same bits everywhere, nor that a NaN wins a maximum.
 */
export class ProcessReduction {
  /** The values, and then the bytes of the slowest rank. */
  private own = new Float64Array(0);
  private room = new Float64Array(0);

  constructor(
    private readonly world: World,
    private readonly transfers: Transfers,
  ) {}

  /** Returns the most `bytes` that any process has brought. */
  reduce(values: Float64Array, combine: Combine, bytes: number): number {
    const { length } = values;
    if (this.own.length <= length) this.own = new Float64Array(length + 1);
    const own = this.own.subarray(0, length + 1);
    own.set(values);
    own[length] = bytes;
    this.exchange(own, combine);
    values.set(own.subarray(0, length));
    return own[length];
  }

  private exchange(values: Float64Array, combine: Combine): void {
    const { transfers } = this;
    const { process, processes } = this.world;
    // Each process beyond a power of two has a deputy within it.
    const span = 1 << (31 - Math.clz32(processes));
    const twin = process ^ span;
    if (process >= span) {
      transfers.send(values, twin, Kind.reduction);
      transfers.finish();
      transfers.receive(values, twin, Kind.reduction);
      return transfers.finish();
    }
    if (twin < processes) this.takeIn(values, twin, combine);
    for (let bit = 1; bit < span; bit *= 2) {
      transfers.send(values, process ^ bit, Kind.reduction);
      this.takeIn(values, process ^ bit, combine);
    }
    if (twin < processes) transfers.send(values, twin, Kind.reduction);
    transfers.finish();
  }

  private takeIn(values: Float64Array, process: number, combine: Combine): void {
    if (this.room.length < values.length) this.room = new Float64Array(values.length);
    const { room, transfers } = this;
    transfers.receive(room, process, Kind.reduction);
    transfers.finish();
    const last = values.length - 1;
    for (let i = 0; i < last; i++) values[i] = combine(values[i], room[i]);
    values[last] = Math.max(values[last], room[last]);
  }
}
