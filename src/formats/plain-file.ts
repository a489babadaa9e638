import { constants } from 'node:buffer';
import { closeSync, fstatSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { getBOMEncoding } from '@exodus/bytes/encoding-lite.js';
import { usableMemory } from '../parallel/machine.js';
import { InputError } from '../support/errors.js';
import { readingFrom } from '../support/files.js';
import { formatBytes } from '../support/format.js';
import { decodeText } from './decode.js';

const GZIP_SIGNATURE = Buffer.from([0x1f, 0x8b, 0x08]);
/** Even the most regular meshes shrink less than this, and gzip can reach 1,000. */
const LARGEST_EXPANSION = 200;
const HARMLESS_BYTES = 2 ** 24;
/** Node reads no larger file at once, and makes no longer string of UTF-16. */
const MOST_BYTES = { gzip: 2e9, utf16: 1e9 };

/** The bytes of a file, unpacked and with any text in UTF-8. */
export interface PlainFile {
  readonly size: number;
  /** Fills as much of `target` as it can, and returns how many bytes that is. */
  read(target: Uint8Array, position: number): number;
}

const inMemory = (bytes: Buffer): PlainFile => ({
  size: bytes.length,
  read: (target, position) => bytes.copy(target, 0, position),
});

function bytesOf(file: PlainFile, count: number): Buffer {
  const bytes = Buffer.alloc(count);
  return bytes.subarray(0, file.read(bytes, 0));
}

/** Lends `use` the file, and closes it whatever happens. A plain one may be of any size. */
export function readingPlainFile<T>(path: string, use: (file: PlainFile) => T): T {
  return readingFrom(path, () => {
    // Opening a named pipe would wait for a writer.
    if (!statSync(path).isFile())
      throw new InputError(`Cannot read ${path}: it is not an ordinary file. Name a file instead.`);
    const descriptor = openSync(path, 'r');
    try {
      let file: PlainFile = {
        size: fstatSync(descriptor).size,
        read: (target, position) => readSync(descriptor, target, 0, target.length, position),
      };
      if (bytesOf(file, 3).equals(GZIP_SIGNATURE)) file = unpacked(path, file.size);
      if (getBOMEncoding(bytesOf(file, 3))?.startsWith('utf-16')) file = transcoded(path, file);
      return use(file);
    } finally {
      closeSync(descriptor);
    }
  });
}

function unpacked(path: string, size: number): PlainFile {
  const room = Math.min(constants.MAX_LENGTH, Math.floor(usableMemory() / 4));
  const maxOutputLength = Math.min(room, HARMLESS_BYTES + LARGEST_EXPANSION * size);
  const refusal = (cause: string, remedy: string): InputError =>
    new InputError(`${path}: cannot unpack this gzip file: ${cause}. ${remedy}`);
  if (size > MOST_BYTES.gzip) throw refusal('it is over 2 GB', 'Unpack it yourself.');
  try {
    return inMemory(gunzipSync(readFileSync(path), { maxOutputLength, chunkSize: 2 ** 20 }));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code !== 'ERR_BUFFER_TOO_LARGE') throw refusal(message, 'Copy it again.');
    const cause =
      maxOutputLength < room ? 'far more than any mesh does' : `beyond ${formatBytes(room)}`;
    throw refusal(`it expands ${cause}`, 'Unpack it yourself.');
  }
}

function transcoded(path: string, file: PlainFile): PlainFile {
  if (file.size > MOST_BYTES.utf16)
    throw new InputError(`${path}: a file in UTF-16 may have 1 GB at most. Save it as UTF-8.`);
  return inMemory(Buffer.from(decodeText(bytesOf(file, file.size))));
}
