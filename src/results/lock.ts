import { closeSync, fstatSync, openSync, rmSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';

/**
 * Takes the system's lock on a file, and returns the function that removes it, or nothing if
 * another run holds it. The system drops the lock however the process ends, so none is ever stale.
 */
export function lockFile(
  path: string,
  notice: (message: string) => void,
): (() => void) | undefined {
  for (;;) {
    const file = openSync(path, 'a');
    const isFree = tryLock(file, path, notice);
    // The last holder may have removed the file since it was opened here.
    if (isFree && statSync(path, { throwIfNoEntry: false })?.ino === fstatSync(file).ino) {
      return () => {
        rmSync(path, { force: true });
        closeSync(file);
      };
    }
    closeSync(file);
    if (!isFree) return undefined;
  }
}

/** Clusters often mount their file systems without locks, which must not keep a run from starting. */
function tryLock(file: number, path: string, notice: (message: string) => void): boolean {
  try {
    const locks: { tryLock(file: number): boolean } = createRequire(import.meta.url)(
      'fs-native-extensions',
    );
    return locks.tryLock(file);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'EBUSY' || code === 'EACCES') return false;
    notice(`This system cannot lock ${path} (${code}). Start no other run in that folder.`);
    return true;
  }
}
