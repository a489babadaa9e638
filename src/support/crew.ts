/**
 * Threads that build large shared arrays together. All members run the same code and call these
 * methods in the same order. What passes between them is cloned, so large arrays must be shared.
 */
export interface Crew {
  readonly size: number;
  /** One member runs `make`, and all get its result. */
  share<Result>(make: () => Result): Result;
  /** Each task runs on one member, in no set order. All get every result, in the order of tasks. */
  divide<Task, Result>(
    tasks: readonly Task[],
    work: (task: Task, index: number) => Result,
  ): Result[];
}

/** A crew of this thread alone. */
export const ALONE: Crew = {
  size: 1,
  share: (make) => make(),
  divide: (tasks, work) => tasks.map((task, index) => work(task, index)),
};

/** From `start` up to `end`. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** Fewer items are not worth handing to another thread. */
const FEWEST_IN_CHUNK = 2 ** 16;
const MOST_CHUNKS = 128;

/** `pieces` ranges of nearly equal length that cover 0 up to `count`. */
export function splitEvenly(count: number, pieces: number): Range[] {
  const boundary = (piece: number): number => Math.floor((count * piece) / pieces);
  return Array.from({ length: pieces }, (_, k) => ({ start: boundary(k), end: boundary(k + 1) }));
}

/** Tasks that cover `count` things of `weight` items each. They never depend on a crew's size. */
export function chunksOf(count: number, weight = 1): Range[] {
  const worthwhile = Math.floor((count * weight) / FEWEST_IN_CHUNK);
  return splitEvenly(count, Math.max(1, Math.min(worthwhile, count, MOST_CHUNKS)));
}

/** The sum of the counts before each, and last of all their total. */
export function runningTotals(counts: ArrayLike<number>): Int32Array {
  const totals = new Int32Array(counts.length + 1);
  for (let k = 0; k < counts.length; k++) totals[k + 1] = totals[k] + counts[k];
  return totals;
}
