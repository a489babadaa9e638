import { closeSync, fsyncSync, ftruncateSync, openSync, writeFileSync } from 'node:fs';
import { Checksum, checksumOf, chunksOf } from '../support/checksum.js';
import { InputError } from '../support/errors.js';
import { readingFrom, writingTo } from '../support/files.js';

const BUFFERED_CHARACTERS = 2 ** 16;

/** How much of a table had been written at some time. */
export type CsvMark = { readonly bytes: number; readonly checksum?: number };

/** The start of a table, found to be as it was written. */
export interface KeptRows {
  readonly bytes: number;
  readonly checksum: Checksum;
}

const lineOf = (values: ArrayLike<number | string>): string =>
  `${Array.from(values, formatField).join(',')}\n`;

/** A heading that is taken already gets `_2`, `_3` and so on, as a patch called "time" does. */
export function distinctHeadings(header: readonly string[]): string[] {
  const [given, used] = [new Set(header), new Set<string>()];
  return header.map((heading) => {
    let name = heading;
    for (let copy = 2; used.has(name) || (name !== heading && given.has(name)); copy++)
      name = `${heading}_${copy}`;
    used.add(name);
    return name;
  });
}

/** Refuses a table that cannot be continued from `mark`. It changes nothing. */
export function findKeptRows(path: string, header: readonly string[], mark: CsvMark): KeptRows {
  const { bytes } = mark;
  const holds = (text: string, start: number): boolean => {
    const expected = Buffer.from(text);
    return checksumOf(chunksOf(path, start, expected.length)) === checksumOf([expected]);
  };
  const refusal = (cause: string): InputError =>
    new InputError(
      `${cause}, so its history cannot go on. Move that file away to start a new one.`,
    );
  return readingFrom(path, () => {
    const checksum = new Checksum().add(chunksOf(path, 0, bytes));
    if (!holds('\n', bytes - 1) || checksum.value !== (mark.checksum ?? checksum.value))
      throw refusal(`${path} has been cut short or edited since the checkpoint`);
    if (!holds(lineOf(header), 0)) throw refusal(`The columns of ${path} have changed`);
    return { bytes, checksum };
  });
}

/** Writes a table row by row. Numbers keep every digit. */
export class CsvWriter {
  private readonly file: number;
  private readonly checksum: Checksum;
  private pending = '';
  private bytes: number;

  /** With `kept`, it goes on after those rows and drops any later ones. */
  constructor(
    private readonly path: string,
    header: readonly string[],
    kept?: KeptRows,
  ) {
    this.file = writingTo(path, () => openSync(path, kept ? 'a+' : 'w'));
    this.bytes = kept?.bytes ?? 0;
    this.checksum = kept?.checksum ?? new Checksum();
    if (kept) writingTo(path, () => ftruncateSync(this.file, kept.bytes));
    else this.row(header);
  }

  row(values: ArrayLike<number | string>): void {
    this.pending += lineOf(values);
    if (this.pending.length >= BUFFERED_CHARACTERS) this.flush();
  }

  flush(): void {
    const text = Buffer.from(this.pending);
    this.pending = '';
    writingTo(this.path, () => writeFileSync(this.file, text));
    this.bytes += text.length;
    this.checksum.add([text]);
  }

  /** Puts the rows so far on the disk, so that they outlast a power cut as a checkpoint does. */
  mark(): CsvMark {
    this.flush();
    writingTo(this.path, () => fsyncSync(this.file));
    return { bytes: this.bytes, checksum: this.checksum.value };
  }

  close(): void {
    try {
      this.flush();
    } finally {
      closeSync(this.file);
    }
  }
}

function formatField(value: number | string): string {
  if (typeof value === 'number') return String(value);

  // A spreadsheet runs such text as a formula, even in quotes, unless an apostrophe comes first.
  const text = /^\s*[=+\-@]/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
