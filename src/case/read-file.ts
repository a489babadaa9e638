import { readFileSync, statSync } from 'node:fs';
import { decodeText } from '../formats/decode.js';
import { InputError } from '../support/errors.js';

const kinds = {
  case: { megabytes: 1, format: 'YAML', hint: ', or list examples with "haloflow init"' },
  table: { megabytes: 20, format: 'CSV', hint: ', which is relative to the case file' },
  baseline: { megabytes: 20, format: 'JSON', hint: '' },
};

/** The text of a case file, a table or a benchmark's baseline. */
export function readTextFile(path: string, kind: keyof typeof kinds): string {
  const { megabytes, format, hint } = kinds[kind];
  const refusal = (message: string): InputError => new InputError(`${path}: ${message}`);
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) throw refusal(`This is a folder. Name the ${kind} file inside it.`);
    // Reading a pipe or a device might never end.
    if (!stats.isFile()) throw refusal(`This is not an ordinary file. Save the ${kind} in one.`);
    if (stats.size > megabytes * 1e6) {
      throw refusal(
        `The file is over ${megabytes} MB, the limit for a ${kind}. Check that it is the ${format} ${kind}.`,
      );
    }
    const text = decodeText(readFileSync(path));
    if (!text.includes('\0')) return text;
    throw refusal(
      `This is not a text file, or it is UTF-16 without a byte-order mark. Name a ${format} ${kind}, saved as UTF-8.`,
    );
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR')
      throw refusal(`There is no such file. Check the path${hint}.`);
    throw refusal(`The file cannot be read (${code}). Check its path and permissions.`);
  }
}
