import { spawnSync } from 'node:child_process';
import { closeSync, fstatSync, openSync, readSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '../support/errors.js';
import { explainFileError, writingTo } from '../support/files.js';

const GUNZIP_PROGRAM = fileURLToPath(new URL('gunzip-program.js', import.meta.url));

/** Even the most regular meshes shrink less than this, and gzip can reach 1,000. */
const LARGEST_EXPANSION = 200;
const HARMLESS_BYTES = 2 ** 24;

/** Lends `read` the file's plain bytes, and closes it whatever happens. */
export function readingPlainFile<T>(path: string, read: (file: number) => T): T {
  let file: number | undefined;
  try {
    file = openPlainFile(path);
    return read(file);
  } catch (error) {
    throw explainFileError(error, 'read', path);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/**
 * Opens a file for positioned reads. One that is gzipped or in UTF-16 is first streamed into a
 * nameless temporary file, so that readers meet only plain bytes and always know how many.
 */
function openPlainFile(path: string): number {
  // Opening a named pipe would wait for a writer.
  if (!statSync(path).isFile()) {
    throw new InputError(`Cannot read ${path}: it is not an ordinary file. Name a file instead.`);
  }
  let file = openSync(path, 'r');
  if (firstBytes(file).startsWith('\x1f\x8b\x08')) {
    file = convert(file, (from, to) => gunzip(from, to, path));
  }
  const encoding = wideEncoding(firstBytes(file));
  return encoding ? convert(file, (from, to) => transcode(from, to, encoding)) : file;
}

function firstBytes(file: number): string {
  const bytes = Buffer.alloc(16);
  return bytes.toString('latin1', 0, readSync(file, bytes, 0, bytes.length, 0));
}

/** Binary meshes are full of zeros too, so without a mark only an unbroken run of text counts. */
function wideEncoding(start: string): string | undefined {
  if (/^(\xff\xfe|([^\0]\0){8})/.test(start)) return 'utf-16le';
  if (/^(\xfe\xff|(\0[^\0]){8})/.test(start)) return 'utf-16be';
  return undefined;
}

/** Closes `original`, and gives in its place the temporary file that `copy` has filled. */
function convert(original: number, copy: (from: number, to: number) => void): number {
  const path = join(tmpdir(), `haloflow-${crypto.randomUUID()}`);
  let converted: number | undefined;
  try {
    return writingTo(path, () => {
      converted = openSync(path, 'wx+', 0o600);
      rmSync(path); // Its bytes last until it is closed, however the process ends.
      copy(original, converted);
      return converted;
    });
  } catch (error) {
    if (converted !== undefined) closeSync(converted);
    throw error;
  } finally {
    closeSync(original);
  }
}

function gunzip(from: number, to: number, path: string): void {
  const allowedBytes = HARMLESS_BYTES + LARGEST_EXPANSION * fstatSync(from).size;
  const run = spawnSync(process.execPath, [GUNZIP_PROGRAM, String(allowedBytes)], {
    stdio: [from, to, 'pipe'],
    encoding: 'utf8',
  });
  if (run.status === 0) return;
  const cause = run.error?.message ?? (run.stderr.trim() || 'the unpacking was stopped');
  throw new InputError(
    `${path}, byte ${fstatSync(to).size} once unpacked: cannot unpack this gzip file: ${cause}. ` +
      'Copy it again, or unpack it yourself.',
  );
}

function transcode(from: number, to: number, encoding: string): void {
  const decoder = new TextDecoder(encoding);
  const chunk = Buffer.alloc(2 ** 16);
  const { size } = fstatSync(from);
  for (let offset = 0; offset < size; offset += chunk.length) {
    const length = readSync(from, chunk, 0, chunk.length, offset);
    writeFileSync(to, decoder.decode(chunk.subarray(0, length), { stream: true }));
  }
}
