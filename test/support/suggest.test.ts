import { expect, test } from 'vitest';
import { didYouMean } from '#src/support/suggest';

const words = ['end', 'step', 'scheme', 'xmin', 'xmax', 'specificHeat'];

test.each([
  ['setp', 'step'],
  ['edn', 'end'],
  ['schem', 'scheme'],
  ['xmaxx', 'xmax'],
  ['SPECIFIC_HEAT', 'specificHeat'],
])('%s is taken for %s', (typed, meant) => {
  expect(didYouMean(typed, words)).toBe(` Did you mean "${meant}"?`);
});

test.each(['', 'dt', 'duration'])('"%s" is like none of the words', (typed) => {
  expect(didYouMean(typed, words)).toBe('');
});
