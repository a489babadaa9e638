/** A sentence to append to an error: ` Did you mean "x"?`, or nothing if no candidate is close. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const typed = word.toLowerCase();
  let closest: string | undefined;
  // One slip in three letters; any more and unrelated words begin to match.
  let slipsToBeat = Math.floor(typed.length / 3) + 1;

  for (const candidate of candidates) {
    if (Math.abs(candidate.length - typed.length) >= slipsToBeat) continue;
    const slips = countSlips(typed, candidate.toLowerCase());
    if (slips < slipsToBeat) {
      closest = candidate;
      slipsToBeat = slips;
    }
  }
  return closest === undefined ? '' : ` Did you mean "${closest}"?`;
}

/** The fewest insertions, deletions, replacements and swaps of neighbours that turn a into b. */
function countSlips(a: string, b: string): number {
  let beforeLast: number[] = [];
  let last = Array.from({ length: b.length + 1 }, (_, j) => j);

  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replacement = a[i - 1] === b[j - 1] ? 0 : 1;
      row[j] = Math.min(last[j] + 1, row[j - 1] + 1, last[j - 1] + replacement);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (swapped) row[j] = Math.min(row[j], beforeLast[j - 2] + 1);
    }
    beforeLast = last;
    last = row;
  }
  return last[b.length];
}
