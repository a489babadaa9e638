import distance from 'damerau-levenshtein';

/** A sentence to append to an error: ` Did you mean "x"?`, or nothing if no candidate is close. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  // One slip in three letters; any more and unrelated words begin to match.
  const most = Math.floor(word.length / 3);
  const [closest] = [...candidates]
    .filter(({ length }) => Math.abs(length - word.length) <= most)
    .map((name) => ({ name, slips: distance(word.toLowerCase(), name.toLowerCase()).steps }))
    .sort((a, b) => a.slips - b.slips);
  return closest?.slips <= most ? ` Did you mean "${closest.name}"?` : '';
}
