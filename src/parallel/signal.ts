import type { Pool } from './pool.js';

const COUNT = 0;
const SLEEPERS = 1;

// A spin takes a few nanoseconds; waking from sleep takes tens of microseconds.
const FEWEST_SPINS = 64;
const MOST_SPINS = 2 ** 17;
/** At the floor, one wait in this many spins in full, to see whether spinning pays again. */
const RETRY_INTERVAL = 256;

/** How long a thread spins before it sleeps: longer while that pays, shorter once it does not. */
export class Patience {
  private spins: number;
  private failures = 0;

  /** With more threads than cores, a spinner only keeps the awaited thread from running. */
  constructor(private readonly hasOwnCore: boolean) {
    this.spins = MOST_SPINS;
  }

  get limit(): number {
    if (!this.hasOwnCore) return 0;
    return this.failures % RETRY_INTERVAL === RETRY_INTERVAL - 1 ? MOST_SPINS : this.spins;
  }

  succeededAfter(spins: number): void {
    this.spins = Math.min(MOST_SPINS, Math.max(this.spins, 4 * spins));
    this.failures = 0;
  }

  failed(): void {
    this.spins = Math.max(FEWEST_SPINS, this.spins - (this.spins >> 2));
    this.failures++;
  }
}

/** A sequence counter on its own cache line. Writes before `raise` are seen after `await`. */
export class Signal {
  private readonly words: Int32Array;

  constructor(pool: Pool, line: number) {
    this.words = pool.view(Int32Array, line, 2);
  }

  raise(): void {
    Atomics.add(this.words, COUNT, 1);
    // Notifying takes a process-wide lock, so it is skipped when all are awake.
    if (Atomics.load(this.words, SLEEPERS) > 0) Atomics.notify(this.words, COUNT);
  }

  /** Returns once the signal has been raised more than `seen` times, modulo 2³². */
  await(seen: number, patience: Patience): void {
    const { words } = this;
    if (Atomics.load(words, COUNT) !== seen) return;
    for (let spins = 1, limit = patience.limit; spins <= limit; spins++) {
      if (Atomics.load(words, COUNT) !== seen) return patience.succeededAfter(spins);
    }
    patience.failed();
    Atomics.add(words, SLEEPERS, 1);
    while (Atomics.load(words, COUNT) === seen) Atomics.wait(words, COUNT, seen);
    Atomics.sub(words, SLEEPERS, 1);
  }
}
