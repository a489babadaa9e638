import { add, type Combine } from './reduction.js';

/** The reductions of a `Communicator`, from one that combines any numbers in any way. */
export abstract class ReducingCommunicator {
  private readonly single = new Float64Array(1);

  /** Combines each entry over the ranks, in place. Collective. */
  abstract reduce(values: Float64Array, combine: Combine): void;

  barrier(): void {
    this.sum(0);
  }

  sum(local: number): number {
    return this.reduceOne(local, add);
  }

  max(local: number): number {
    return this.reduceOne(local, Math.max);
  }

  min(local: number): number {
    return this.reduceOne(local, Math.min);
  }

  sumEach(values: Float64Array): void {
    this.reduce(values, add);
  }

  private reduceOne(local: number, combine: Combine): number {
    this.single[0] = local;
    this.reduce(this.single, combine);
    return this.single[0];
  }
}
