import { writeFileSync } from 'node:fs';

export function writeMatrix(path, { size, rows, columns, values }) {
  const header = `%%MatrixMarket matrix coordinate real general\n${size} ${size} ${values.length}\n`;
  const lines = Array.from(values, (value, k) => `${rows[k] + 1} ${columns[k] + 1} ${value}\n`);
  writeFileSync(path, header + lines.join(''));
}
