import { usableCores } from '../parallel/machine.js';
import { InputError } from '../support/errors.js';
import { plural } from '../support/format.js';

const MOST_THREADS = 1024;

/** The thread counts that a problem allows. */
export interface ThreadBounds {
  /** Any fewer would not fit in their 4 GiB. */
  readonly fewest: number;
  /** Any more cost more to start and to wait for than they save. */
  readonly useful: number;
  /** One for each of its items. */
  readonly most: number;
  /** Such as "the mesh has 3 cells". */
  readonly size: string;
}

export interface ThreadPlan {
  readonly threads: number;
  /** Why `threads` is not the number asked for. */
  readonly notice?: string;
}

export function checkThreads(threads: number | undefined): void {
  if (threads === undefined) return;
  if (Number.isInteger(threads) && threads >= 1 && threads <= MOST_THREADS) return;
  throw new InputError(
    `The number of threads must be a whole number from 1 to ${MOST_THREADS}, not ${threads}.`,
  );
}

export function planThreads(
  { fewest, useful, most, size }: ThreadBounds,
  requested?: number,
): ThreadPlan {
  const wanted = requested ?? Math.min(usableCores(), Math.floor(useful));
  const threads = Math.min(most, Math.max(1, wanted, Math.ceil(fewest)));
  if (requested === undefined || threads === requested) return { threads };
  const reason = threads < requested ? size : 'each can address only 4 GiB';
  return { threads, notice: `Using ${plural(threads, 'thread')}, not ${requested}: ${reason}.` };
}
