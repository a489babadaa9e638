import { closeSync, openSync, writeFileSync } from 'node:fs';
import { writingTo } from '../support/files.js';

const BUFFERED_CHARACTERS = 2 ** 16;

/** Writes a table row by row. Numbers keep every digit. */
export class CsvWriter {
  private readonly path: string;
  private readonly file: number;
  private pending = '';

  constructor(path: string, header: readonly string[]) {
    this.path = path;
    this.file = writingTo(path, () => openSync(path, 'w'));
    this.row(header);
  }

  row(values: ArrayLike<number | string>): void {
    this.pending += `${Array.from(values, formatField).join(',')}\n`;
    if (this.pending.length >= BUFFERED_CHARACTERS) this.flush();
  }

  flush(): void {
    writingTo(this.path, () => writeFileSync(this.file, this.pending));
    this.pending = '';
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
