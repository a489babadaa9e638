/** `*` stands for any run of characters, and `?` for any one. */
export const isPattern = (text: string): boolean => /[*?]/.test(text);

/** Takes at most the product of the two lengths, where a regular expression could take an age. */
export function matchesPattern(pattern: string, name: string): boolean {
  const letters = [...name];
  // Whether the pattern so far matches the first k letters.
  let matched = [true, ...letters.map(() => false)];
  for (const symbol of pattern) {
    const before = matched;
    const shortest = before.indexOf(true);
    matched = before.map((_, k) => {
      if (symbol === '*') return shortest >= 0 && k >= shortest;
      return k > 0 && before[k - 1] && (symbol === '?' || symbol === letters[k - 1]);
    });
  }
  return matched[letters.length];
}
