import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { loadKoffi } from './native.js';

/** A smaller process has too little to free for the time that a collection takes. */
const WORTHWHILE_BYTES = 200e6;

let collect: ((kind?: { type: 'minor' }) => void) | undefined;

/**
 * Frees what this thread no longer refers to. Shared arrays go back to the system only once every
 * thread has done so, and a solve allocates too little ever to cause a collection.
 */
export function collectGarbage(): void {
  if (process.memoryUsage.rss() < WORTHWHILE_BYTES) return;
  if (!collect) {
    setFlagsFromString('--expose-gc');
    collect = runInNewContext('gc') as () => void;
  }
  collect();
  // The buffers are swept in the background, and even the smallest collection waits for that.
  collect({ type: 'minor' });
  // The GNU C library would keep what has been freed, the compiler's memory included.
  try {
    loadKoffi()?.load(null).func('int malloc_trim(size_t)')(0);
  } catch {
    // Other C libraries have no such function, and no such need.
  }
}
