import {
  closeSync,
  existsSync,
  fstatSync,
  ftruncateSync,
  openSync,
  readSync,
  writeFileSync,
} from 'node:fs';
import { InputError } from '../support/errors.js';
import { writingTo } from '../support/files.js';

const BUFFERED_CHARACTERS = 2 ** 16;

/** Writes a table row by row. Numbers keep every digit. */
export class CsvWriter {
  private readonly path: string;
  private readonly file: number;
  private pending = '';
  private bytes = 0;

  /** With `keptBytes`, goes on from that much of an earlier file with the same columns. */
  constructor(path: string, header: readonly string[], keptBytes = 0) {
    this.path = path;
    const goesOn = keptBytes > 0 && existsSync(path);
    this.file = writingTo(path, () => openSync(path, goesOn ? 'a+' : 'w'));
    this.row(header);
    if (goesOn) writingTo(path, () => this.goOnFrom(keptBytes));
  }

  row(values: ArrayLike<number | string>): void {
    this.pending += `${Array.from(values, formatField).join(',')}\n`;
    if (this.pending.length >= BUFFERED_CHARACTERS) this.flush();
  }

  /** Returns the length of the file. */
  flush(): number {
    const text = Buffer.from(this.pending);
    this.pending = '';
    writingTo(this.path, () => writeFileSync(this.file, text));
    return (this.bytes += text.length);
  }

  close(): void {
    try {
      this.flush();
    } finally {
      closeSync(this.file);
    }
  }

  private goOnFrom(keptBytes: number): void {
    const header = Buffer.from(this.pending);
    const found = Buffer.alloc(header.length);
    readSync(this.file, found, 0, found.length, 0);
    if (!found.equals(header)) {
      throw new InputError(
        `The columns of ${this.path} have changed. Move that file away to start a new one.`,
      );
    }
    this.pending = '';
    this.bytes = Math.min(keptBytes, fstatSync(this.file).size);
    ftruncateSync(this.file, this.bytes);
  }
}

function formatField(value: number | string): string {
  if (typeof value === 'number') return String(value);

  // A spreadsheet runs such text as a formula, even in quotes, unless an apostrophe comes first.
  const text = /^\s*[=+\-@]/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
