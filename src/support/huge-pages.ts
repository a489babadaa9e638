// Many Linux systems give huge pages only on request. Without them, the faults of first touching a
// large mesh and its fields can take a third of a short run.
import { loadKoffi } from './native.js';

const HUGE_PAGE_BYTES = 2n ** 21n;
const MADV_HUGEPAGE = 14;
/** Less memory gains too little to pay for loading koffi. */
const LEAST_BYTES = 3e6;

let advise: ((memory: ArrayBufferView) => void) | undefined;

function findAdvice(): (memory: ArrayBufferView) => void {
  const koffi = process.platform === 'linux' ? loadKoffi() : undefined;
  if (!koffi) return () => {};
  const madvise = koffi.load(null).func('int madvise(uintptr_t, size_t, int)');
  return (memory) => {
    const address = koffi.address(memory);
    const start = address + (-address & (HUGE_PAGE_BYTES - 1n));
    const end = (address + BigInt(memory.byteLength)) & -HUGE_PAGE_BYTES;
    if (end > start) madvise(start, end - start, MADV_HUGEPAGE);
  };
}

/** Loads the native code now, where it would otherwise load on first use. */
export const loadAdvice = (): NonNullable<typeof advise> => (advise ??= findAdvice());

/** For memory that is yet to be touched. It is only a wish, and returns its argument. */
export function onHugePages<View extends ArrayBufferView>(memory: View): View {
  if (memory.byteLength >= LEAST_BYTES) loadAdvice()(memory);
  return memory;
}
