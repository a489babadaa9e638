import type { Case } from '../case/schema.js';
import { usableCores, usableMemory } from '../parallel/machine.js';
import { InputError, SettingError } from '../support/errors.js';
import { formatBytes, formatCount, plural } from '../support/format.js';

const MOST_THREADS = 1024;
/** Mesh indices are 32-bit, and a cell has a dozen corners of faces. */
const MOST_CELLS = 150e6;
/** Below this share, a thread costs more to start and to wait for than it saves. */
const FEWEST_CELLS_A_THREAD = 10_000;
/** Leaves room for the halo and for imbalance within a thread's 4 GiB. */
const MOST_BYTES_A_THREAD = 3.6e9;

// Measured on hexahedra. A steady solve works in double precision throughout.
const BYTES_A_CELL = { transient: 480, steady: 900 };
const BYTES_A_THREAD = 15e6;
const BYTES_A_PROCESS = 70e6;

export interface Resources {
  readonly threads: number;
  /** An estimate of the peak. */
  readonly memoryBytes: number;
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

/** Chooses the thread count, and refuses a mesh that would not fit before any of it is made. */
export function planResources(settings: Case, cells: number, requested?: number): Resources {
  const meshBytes = cells * BYTES_A_CELL[settings.time ? 'transient' : 'steady'];
  const fewest = Math.ceil(meshBytes / MOST_BYTES_A_THREAD);
  const useful = Math.min(usableCores(), Math.floor(cells / FEWEST_CELLS_A_THREAD));
  const threads = Math.min(cells, Math.max(requested ?? useful, fewest));
  const memoryBytes = BYTES_A_PROCESS + threads * BYTES_A_THREAD + meshBytes;

  if (memoryBytes > usableMemory()) {
    throw new SettingError(
      ['mesh'],
      `This mesh of ${formatCount(cells)} cells needs about ${formatBytes(memoryBytes)} of ` +
        `memory, and the machine has ${formatBytes(usableMemory())}. Use fewer cells.`,
    );
  }
  if (cells > MOST_CELLS) {
    const counts = `${formatCount(cells)} cells, and the limit is ${formatCount(MOST_CELLS)}`;
    throw new SettingError(['mesh'], `This mesh has ${counts}. Use fewer cells.`);
  }
  if (requested === undefined || threads === requested) return { threads, memoryBytes };
  const reason =
    threads < requested ? `the mesh has ${plural(cells, 'cell')}` : 'each can address only 4 GiB';
  const notice = `Using ${plural(threads, 'thread')}, not ${requested}: ${reason}.`;
  return { threads, memoryBytes, notice };
}
