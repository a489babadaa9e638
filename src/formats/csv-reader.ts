import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { parse } from 'csv-parse';
import { explainFileError } from '../support/files.js';

const restoreText = (field: string): string => field.replace(/^'(?=\s*[=+\-@])/, '');

/** Streams back what a `CsvWriter` wrote, header first. A row that was cut short is left out. */
export async function* readCsv(path: string, bytes = Infinity): AsyncGenerator<string[]> {
  const parser = parse({ bom: true, skip_records_with_error: true });
  try {
    // A failure to read also ends the loop, so the callback has nothing to add.
    for await (const row of pipeline(
      createReadStream(path, { end: bytes - 1 }),
      parser,
      () => {},
    )) {
      yield (row as string[]).map(restoreText);
    }
  } catch (error) {
    throw explainFileError(error, 'read', path);
  }
}
