/** The phases that a key of `pairs` names. The first is dispersed, or if it `isBlended`, each is. */
export function parsePair(key: string): { names: string[]; isBlended: boolean } | undefined {
  const [, first, word, second] = /^(\S+) +(in|and) +(\S+)$/.exec(key) ?? [];
  return word ? { names: [first, second], isBlended: word === 'and' } : undefined;
}
