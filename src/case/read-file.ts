import { readFileSync, statSync } from 'node:fs';
import { InputError } from '../support/errors.js';
import { decodeText } from '../support/text.js';

const maxBytes = 1_000_000;

/** The text of a case file. */
export function readCaseFile(path: string): string {
  const text = decodeText(readBytes(path));
  if (text.includes('\0')) {
    throw new InputError(`${path}: This is not a text file. Name a YAML case, saved as UTF-8.`);
  }
  return text;
}

function readBytes(path: string): Uint8Array {
  const refusal = (message: string): InputError => new InputError(`${path}: ${message}`);
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) throw refusal('This is a folder. Name the case file inside it.');
    // Reading a pipe or a device might never end.
    if (!stats.isFile()) throw refusal('This is not an ordinary file. Save the case in one.');
    if (stats.size > maxBytes) {
      throw refusal('The file is over 1 MB, the limit for a case. Check that it is the YAML case.');
    }
    return readFileSync(path);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') {
      throw refusal(
        'There is no such file. Check the path, or list examples with "haloflow init".',
      );
    }
    throw refusal(`The file cannot be read (${code}). Check its path and permissions.`);
  }
}
