/** Adds up the time spent on one kind of work. */
export class Stopwatch {
  seconds = 0;

  time<Result>(work: () => Result): Result {
    const start = performance.now();
    const result = work();
    this.seconds += (performance.now() - start) / 1000;
    return result;
  }
}

export interface Timing {
  readonly solve: Stopwatch;
  readonly write: Stopwatch;
}
