import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/**
 * Frees what this thread no longer refers to. Shared arrays go back to the system only once every
 * thread has done so, and a solve allocates too little ever to cause a collection.
 */
export function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc') as () => void;
  collect();
  collect(); // Waits for the first one's buffers, which are swept in the background.
}
