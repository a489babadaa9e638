// Writes Matrix Market files, with the shortest digits that read back to the same numbers.
import { appendFileSync, writeFileSync } from 'node:fs';
import type { Triplets } from '../linear/whole-matrix.js';
import { createAtomically } from '../support/files.js';

/** A whole file could be longer than a string may be. */
const LINES_A_WRITE = 2 ** 16;

export function writeVector(path: string, values: ArrayLike<number>): void {
  const header = `%%MatrixMarket matrix array real general\n${values.length} 1\n`;
  writeLines(path, header, values.length, (k) => `${values[k]}\n`);
}

export function writeMatrix(path: string, { size, rows, columns, values }: Triplets): void {
  const header = `%%MatrixMarket matrix coordinate real general\n${size} ${size} ${values.length}\n`;
  writeLines(path, header, values.length, (k) => `${rows[k] + 1} ${columns[k] + 1} ${values[k]}\n`);
}

function writeLines(
  path: string,
  header: string,
  count: number,
  line: (k: number) => string,
): void {
  createAtomically(path, (partialPath) => {
    writeFileSync(partialPath, header);
    for (let start = 0; start < count; start += LINES_A_WRITE) {
      const length = Math.min(LINES_A_WRITE, count - start);
      appendFileSync(partialPath, Array.from({ length }, (_, k) => line(start + k)).join(''));
    }
  });
}
