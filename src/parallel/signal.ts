import type { Pool } from './pool.js';

const COUNT = 0;
const SLEEPERS = 1;

/** Bounds the time that a thread can spin away at one go. */
const MOST_CREDIT_MS = 20;
const SPINS_PER_CLOCK_READING = 64;

/**
 * How long a thread may spin before it sleeps: no longer, in all, than it has worked. Waking takes
 * tens of microseconds, or milliseconds on a virtual machine, so short waits should spin. On a busy
 * machine the waits grow long, the credit runs out, and the thread gives up its core at once.
 */
export class Patience {
  private credit = 0;
  private workingSince = performance.now();

  /** With more threads than cores, a spinner only keeps the awaited thread from running. */
  constructor(private readonly hasOwnCore: boolean) {}

  /** Returns whether the wait was over before the credit ran out. */
  spin(wait: { isOver(): boolean }): boolean {
    if (!this.hasOwnCore) return false;
    const start = performance.now();
    const deadline = start + Math.min(MOST_CREDIT_MS, this.credit + start - this.workingSince);
    let isOver = false;
    let now = start;
    while (!isOver && now < deadline) {
      for (let k = 0; k < SPINS_PER_CLOCK_READING && !isOver; k++) {
        isOver = wait.isOver();
      }
      now = performance.now();
    }
    this.credit = Math.max(0, deadline - now);
    this.workingSince = now;
    return isOver;
  }

  woke(): void {
    if (this.hasOwnCore) this.workingSince = performance.now();
  }
}

/** A sequence counter on its own cache line. Writes before `raise` are seen after `await`. */
export class Signal {
  private readonly words: Int32Array;
  private seen = 0;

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
    this.seen = seen;
    if (this.isOver() || patience.spin(this)) return;
    Atomics.add(words, SLEEPERS, 1);
    while (Atomics.load(words, COUNT) === seen) Atomics.wait(words, COUNT, seen);
    Atomics.sub(words, SLEEPERS, 1);
    patience.woke();
  }

  isOver(): boolean {
    return Atomics.load(this.words, COUNT) !== this.seen;
  }
}
