import { expect } from 'vitest';

/** The limits are those of an independent calculation. `outputOf` runs a file of examples/. */
export function expectExamplesToMeetLimits(outputOf) {
  const numbersOf = (name) =>
    [...outputOf(name).matchAll(/: (\S+)/g)].map(([, text]) => Number(text));
  const [[error], [drift, transmitted]] = ['wave.js', 'schroedinger.js'].map(numbersOf);
  expect(error).toBeLessThan(0.04);
  expect(Math.abs(drift)).toBeLessThan(1e-10);
  expect(Math.abs(transmitted - 0.64)).toBeLessThan(0.002);
}
