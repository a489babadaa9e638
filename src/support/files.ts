import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from './errors.js';

const NO_PERMISSION = 'permission is denied. Change its permissions or choose another path.';

/** The cause and the remedy for each error code that a user can do something about. */
const ADVICE: Readonly<Record<string, string | undefined>> = {
  ENOENT: 'it, or a folder on the way to it, does not exist. Check the path.',
  EACCES: NO_PERMISSION,
  EPERM: NO_PERMISSION,
  EISDIR: 'it is a folder, not a file. Name a file instead.',
  ENOTDIR: 'part of the path is a file, not a folder. Check the path.',
  EEXIST: 'a file of that name is in the way. Move it or choose another path.',
  ENOSPC: 'the disk is full. Free some space or choose another disk.',
  EDQUOT: 'your disk quota is used up. Free some space or choose another disk.',
  EFBIG: 'the file would be larger than is allowed there. Choose another disk.',
  EROFS: 'the file system is read-only. Choose a folder that can be written to.',
  ENAMETOOLONG: 'the name is too long. Choose a shorter one.',
  ELOOP: 'its symbolic links form a loop. Repair them or choose another path.',
  EBUSY: 'another program is using it. Close that program and try again.',
  EMFILE: 'too many files are open. Raise the limit with "ulimit -n".',
  EIO: 'the disk reported a fault. Check the disk or its connection.',
};

/** Node refuses to write 2 GiB or more in one call. */
const LARGEST_WRITE = 2 ** 30;

/** An InputError for a file-system error that the user can mend; any other error as it is. */
export function explainFileError(error: unknown, action: 'read' | 'write', path: string): unknown {
  const advice = error instanceof Error && 'code' in error && ADVICE[String(error.code)];
  return advice ? new InputError(`Cannot ${action} ${path}: ${advice}`, { cause: error }) : error;
}

/** Runs `write`, and explains its file-system errors as a failure to write `path`. */
export function writingTo<T>(path: string, write: () => T): T {
  try {
    return write();
  } catch (error) {
    throw explainFileError(error, 'write', path);
  }
}

/** Runs `read`, and explains its file-system errors as a failure to read `path`. */
export function readingFrom<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw explainFileError(error, 'read', path);
  }
}

/** Returns whether it was made now. */
function makeIfMissing(folder: string): boolean {
  try {
    mkdirSync(folder);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
}

/**
 * Makes a folder and those on the way to it, and returns the new ones, outermost first. Node's own
 * recursion would report a read-only mount as a missing folder.
 */
export function makeFolder(path: string): string[] {
  const missing: string[] = [];
  for (let at = path; !existsSync(at) && at !== dirname(at); at = dirname(at)) missing.unshift(at);
  return writingTo(path, () => {
    const made = missing.filter(makeIfMissing);
    if (statSync(path).isDirectory()) return made;
    throw new InputError(`Cannot write ${path}: ${ADVICE.EEXIST}`);
  });
}

/** Makes the first free folder of `stem.1`, `stem.2`, …, and returns it. No two callers get the same. */
export function makeNumberedFolder(stem: string): string {
  for (let number = 1; ; number++) {
    const path = `${stem}.${number}`;
    if (writingTo(path, () => makeIfMissing(path))) return path;
  }
}

export const partialOf = (path: string): string => `${path}.partial`;

/** Has `create` make the file under another name, so that no reader sees it half written. */
export function createAtomically(path: string, create: (partialPath: string) => void): void {
  const partialPath = partialOf(path);
  writingTo(path, () => {
    try {
      create(partialPath);
      renameSync(partialPath, path);
    } finally {
      if (existsSync(partialPath)) rmSync(partialPath);
    }
  });
}

export function writeFileAtomically(path: string, contents: string | Uint8Array): void {
  createAtomically(path, (partialPath) => writeFileSync(partialPath, contents));
}

export const jsonOf = (contents: unknown): string => `${JSON.stringify(contents, null, 2)}\n`;

export function writeJsonAtomically(path: string, contents: unknown): void {
  writeFileAtomically(path, jsonOf(contents));
}

/** Opens an existing file for positioned writes, and closes it whatever happens. */
export function updateFile<T>(path: string, update: (file: number) => T): T {
  const file = openSync(path, 'r+');
  try {
    return update(file);
  } finally {
    closeSync(file);
  }
}

/** Writes all of `data` at a byte position. Threads may write to different parts of one file. */
export function writeAt(file: number, position: number, data: NodeJS.ArrayBufferView): void {
  for (let done = 0; done < data.byteLength;) {
    const length = Math.min(data.byteLength - done, LARGEST_WRITE);
    const piece = new Uint8Array(data.buffer, data.byteOffset + done, length);
    done += writeSync(file, piece, 0, length, position + done);
  }
}
