import { findExamples } from '#src/case/examples';
import { example } from '../support/running.js';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadCase } from '#src/case/load';
import { compileQuantity } from '#src/expression/quantity';

test.each([...findExamples().keys()])('%s loads, and starts with a description', (name) => {
  expect(() => loadCase(example(name))).not.toThrow();
  expect(readFileSync(example(name), 'utf8')).toMatch(/^# \w.{10,90}\n/);
});

function exactOf(name) {
  return compileQuantity(loadCase(example(name)).settings.exact);
}

// Nance's series, summed independently to six decimals: [x, t, temperature], with y = z = middle.
const sphere = [
  [0, 0.02, 1.000268],
  [0.5, 0.02, 1.223548],
  [0.75, 0.02, 3.535595],
  [0, 0.08, 2.577547],
  [0.5, 0.14, 7.122162],
  [0.75, 0.26, 9.584813],
];
const symmetricSlab = [
  [0.25, 0.2, 8.874424],
  [0.5, 0.2, 8.408196],
];
const asymmetricSlab = [
  [0.5, 0.02, 2.024839],
  [0.5, 0.1, 2.525513],
  [0.5, 0.24, 2.880822],
];
const square = [
  [0.5, 0.01, 0.503254],
  [0.5, 0.03, 0.816217],
  [0.5, 0.09, 1.951627],
];
const cube = [
  [0.5, 0.01, 1.021958],
  [0.5, 0.02, 1.654124],
  [0.5, 0.025, 2.300539],
  [0.5, 0.05, 5.854087],
  [0.5, 0.1, 9.038572],
];

test.each([
  ['sphere', 0, sphere],
  ['slab-symmetric', 0, symmetricSlab],
  ['slab-asymmetric', 0, asymmetricSlab],
  ['slab-graded', 0, asymmetricSlab],
  ['slab-ringing', 0, asymmetricSlab],
  ['square', 0.5, square],
  ['square-graded', 0.5, square],
  ['cube', 0.5, cube],
  ['cube-explicit', 0.5, cube],
])('the exact solution of %s has the tabulated values', (name, middle, table) => {
  const exact = exactOf(name);
  for (const [x, t, temperature] of table) {
    expect(Math.abs(exact.at(x, middle, middle, t) - temperature)).toBeLessThan(1e-6);
  }
});

// Even modes vanish at the centre, so the tables above cannot see them.
test.each([
  ['slab-asymmetric', 0.02],
  ['slab-graded', 0.02],
  ['slab-ringing', 0.016],
])('near its ends, %s starts as two half-spaces do', (name, t) => {
  const halfSpaces = compileQuantity('2 - erfc(x/sqrt(4*t)) + 3*erfc((1 - x)/sqrt(4*t))');
  for (const x of [0.1, 0.85]) {
    expect(exactOf(name).at(x, 0, 0, t)).toBeCloseTo(halfSpaces.at(x, 0, 0, t), 6);
  }
});

test.each(['square', 'square-graded'])('mid-edge, %s starts as a half-space does', (name) => {
  const halfSpaces = compileQuantity(
    '0.5 + 1.5*erfc(x/0.2) + 2.5*erfc((1 - x)/0.2) + erfc(y/0.2) + 3*erfc((1 - y)/0.2)',
  );
  for (const [x, y] of [
    [0.1, 0.5],
    [0.5, 0.9],
  ]) {
    expect(exactOf(name).at(x, y, 0, 0.01)).toBeCloseTo(halfSpaces.at(x, y, 0, 0.01), 2);
  }
});
