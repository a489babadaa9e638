import { allocate } from '../kernels/arena.js';
import type { Precision } from '../kernels/kernels.js';
import type { Communicator } from '../parallel/communicator.js';

export interface Triad {
  /** Each array counts once, with nothing for write-allocate. */
  readonly bytes: number;
  pass(): void;
}

/** a = b + 3c (McCalpin 1995), on three arrays that together take about `bytes`. */
export function newTriad(bytes: number, { Vector, kernels }: Precision): Triad {
  const length = Math.round(bytes / (3 * Vector.BYTES_PER_ELEMENT));
  // Filled, since pages that were never written may all be one page of zeros, which stays in cache.
  const [a, b, c] = [0, 1, 2].map((value) =>
    allocate<Float32Array | Float64Array>(Vector, length).fill(value),
  );
  return { bytes: 3 * a.byteLength, pass: () => kernels.combine(a, 1, b, 3, c, length) };
}

/** The seconds for one call of `work`, from the first rank's start to the last one's end. Collective. */
export function timeTeam(comm: Communicator, work: () => void, calls = 1): number {
  comm.barrier();
  const start = performance.now();
  for (let call = 0; call < calls; call++) work();
  // Machines share no clock, so each rank waits for the end and reads its own.
  comm.barrier();
  return comm.max(performance.now() - start) / 1000 / calls;
}

/** The share of `seconds` that ranks wait, when they meet after each call of `work`. Collective. */
export function waitingShare(comm: Communicator, work: () => void, seconds: number): number {
  comm.barrier();
  const start = performance.now();
  let working = 0;
  do {
    const before = performance.now();
    work();
    working += performance.now() - before;
  } while (comm.max(performance.now() - start) < 1000 * seconds);
  const elapsed = performance.now() - start;
  return 1 - comm.sum(working) / comm.sum(elapsed);
}
