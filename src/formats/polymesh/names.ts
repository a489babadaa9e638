/** What each name becomes in OpenFOAM, whose words are narrower. No two become the same. */
export function foamNames(names: readonly string[]): Map<string, string> {
  const legalise = (name: string): string =>
    name.replace(/[^\w.:-]/gu, '_').replace(/^(?![A-Za-z_])/, '_');

  const taken = new Set(names.filter((name) => legalise(name) === name));
  const words = new Map([...taken].map((name) => [name, name]));
  for (const name of names) {
    if (words.has(name)) continue;
    let word = legalise(name);
    for (let copy = 2; taken.has(word); copy++) word = `${legalise(name)}_${copy}`;
    taken.add(word);
    words.set(name, word);
  }
  return words;
}
