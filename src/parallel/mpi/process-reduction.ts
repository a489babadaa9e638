import type { Combine } from '../reduction.js';
import { Kind } from './addresses.js';
import type { Transfers } from './transfers.js';
import type { World } from './world.js';

/**
 * Recursive doubling among the processes, for one thread of each. MPI's own reduction promises
 * neither the same bits everywhere, nor that a NaN wins a maximum.
 */
export class ProcessReduction {
  private room = new Float64Array(0);

  constructor(
    private readonly world: World,
    private readonly transfers: Transfers,
  ) {}

  reduce(values: Float64Array, combine: Combine): void {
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
    for (let i = 0; i < values.length; i++) values[i] = combine(values[i], room[i]);
  }
}
