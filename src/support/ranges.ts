/** From `start` up to `end`. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** `pieces` ranges of nearly equal length that cover 0 up to `count`. */
export function splitEvenly(count: number, pieces: number): Range[] {
  const boundary = (piece: number): number => Math.floor((count * piece) / pieces);
  return Array.from({ length: pieces }, (_, k) => ({ start: boundary(k), end: boundary(k + 1) }));
}

/** The sum of the counts before each, and last of all their total. */
export function runningTotals(counts: ArrayLike<number>): Int32Array {
  const totals = new Int32Array(counts.length + 1);
  for (let k = 0; k < counts.length; k++) totals[k + 1] = totals[k] + counts[k];
  return totals;
}
