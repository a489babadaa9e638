// Writes a vector as a Matrix Market file, with the shortest digits that read back to the same numbers.
import { appendFileSync, writeFileSync } from 'node:fs';
import { createAtomically } from '../support/files.js';

/** A whole file could be longer than a string may be. */
const LINES_A_WRITE = 2 ** 16;

export function writeVector(path: string, values: ArrayLike<number>): void {
  createAtomically(path, (partialPath) => {
    writeFileSync(partialPath, `%%MatrixMarket matrix array real general\n${values.length} 1\n`);
    for (let start = 0; start < values.length; start += LINES_A_WRITE) {
      const length = Math.min(LINES_A_WRITE, values.length - start);
      appendFileSync(
        partialPath,
        Array.from({ length }, (_, k) => `${values[start + k]}\n`).join(''),
      );
    }
  });
}
