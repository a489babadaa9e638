export type Row = readonly [label: string, text: string];

/** Prints labelled lines, with the texts aligned. */
export function printRows(rows: readonly Row[]): void {
  const width = Math.max(...rows.map(([label]) => label.length));
  for (const [label, text] of rows) console.log(`  ${label.padEnd(width)}  ${text}`);
}
