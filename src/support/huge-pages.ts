// Many Linux systems give huge pages only on request. Without them, the faults of first touching a
// large mesh and its fields can take a third of a short run.
import { loadKoffi } from './native.js';

const HUGE_PAGE_BYTES = 2 ** 21;
const MADV_HUGEPAGE = 14;
/** Less memory gains too little to pay for loading koffi. */
const LEAST_BYTES = 3e6;

/** Returns the bytes before the first huge page. */
type Advice = (memory: ArrayBufferView) => number;

let advise: Advice | undefined;

function findAdvice(): Advice {
  const koffi = process.platform === 'linux' ? loadKoffi() : undefined;
  if (!koffi) return () => 0;
  const madvise = koffi.load(null).func('int madvise(uintptr_t, size_t, int)');
  const page = BigInt(HUGE_PAGE_BYTES);
  return (memory) => {
    const address = koffi.address(memory);
    const start = address + (-address & (page - 1n));
    const end = (address + BigInt(memory.byteLength)) & -page;
    if (end > start) madvise(start, end - start, MADV_HUGEPAGE);
    return Number(start - address);
  };
}

const loadAdvice = (): Advice => (advise ??= findAdvice());

/** For memory that is yet to be touched. It is only a wish. */
export function askForHugePages(memory: ArrayBufferView): void {
  if (memory.byteLength >= LEAST_BYTES) loadAdvice()(memory);
}

/**
 * New shared memory. If it is large, it starts on a huge page, and its last one is huge too if it
 * fills half of that. The slack is never touched, and so costs nothing.
 */
export function sharedBytes(bytes: number): { buffer: SharedArrayBuffer; start: number } {
  if (bytes < LEAST_BYTES) return { buffer: new SharedArrayBuffer(bytes), start: 0 };
  const pages = Math.round(bytes / HUGE_PAGE_BYTES);
  const buffer = new SharedArrayBuffer(HUGE_PAGE_BYTES + Math.max(bytes, pages * HUGE_PAGE_BYTES));
  const start = loadAdvice()(new Uint8Array(buffer, 0, (pages + 1) * HUGE_PAGE_BYTES - 1));
  return { buffer, start };
}
