import type { Bookmark } from './checkpointer.js';
import type { RunSummary } from './types.js';

export type Work = Pick<RunSummary, 'steps' | 'time' | 'linearIterations'>;

/** Takes a run to its end, or to a stop that it can resume from. Every method is collective. */
export interface Driver {
  /** What has been done so far. */
  readonly work: Work;
  /** Restores any checkpoint, and returns its bookmark if the results so far are to be continued. */
  resume(notice: (message: string) => void): Bookmark | undefined;
  /** Goes on to the end, or pauses at the time `until` [s]. Returns whether the end was reached. */
  run(until?: number): boolean;
  /** Keeps the state that a failure has left, so that it can be seen, and resumed from. */
  saveLastGood(): void;
}
