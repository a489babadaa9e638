import { expect, test } from 'vitest';
import { conditionNumber, solveDense } from '#src/linear/direct/dense';
import { cyclicThomas, thomas } from '#src/linear/direct/tridiagonal';

const STABLE = ['lu', 'householder', 'gramSchmidt'];
const range = (count) => Array.from({ length: count }, (_, i) => i);
const dense = (n, entry) =>
  new Float64Array(n * n).map((_, k) => entry(Math.floor(k / n), k % n, n));
const times = (matrix, x) =>
  x.map((_, i) => x.reduce((sum, value, j) => sum + matrix[i * x.length + j] * value, 0));

const dominant = (i, j, n) => (i === j ? n : 1);
const growing = (i, j, n) => (i === j || j === n - 1 ? 1 : -Number(i > j));
const hilbert = (i, j) => 1 / (i + j + 1);

/** In solving for x = (1 … n). */
function errorOf(method, n, entry) {
  const matrix = dense(n, entry);
  const exact = range(n).map((i) => i + 1);
  const x = solveDense(method, matrix, n, times(matrix, exact));
  return Math.max(...exact.map((value, i) => Math.abs(x[i] - value)));
}

test.each([...STABLE, 'unpivotedLu', 'classicalGramSchmidt', 'modifiedGramSchmidt'])(
  '%s solves a dominant matrix to 1e-11',
  (method) => {
    expect(errorOf(method, 100, dominant)).toBeLessThan(1e-11);
  },
);

test('entries that double at each step defeat elimination, but not reflections', () => {
  expect(errorOf('householder', 60, growing)).toBeLessThan(1e-10);
  expect(errorOf('lu', 60, growing)).toBeGreaterThan(1);
});

test('on a Hilbert matrix, only classical Gram-Schmidt loses every digit', () => {
  for (const method of [...STABLE, 'modifiedGramSchmidt'])
    expect(errorOf(method, 8, hilbert), method).toBeLessThan(1e-4);
  expect(errorOf('classicalGramSchmidt', 8, hilbert)).toBeGreaterThan(1);
});

test.each([
  [10, 11.1414, dominant],
  [5, 4.8085e5, hilbert],
  [8, 1.5494e10, hilbert],
])('a matrix of size %i has the condition number %d', (n, expected, entry) => {
  expect(conditionNumber(dense(n, entry), n) / expected).toBeCloseTo(1, 4);
});

test.each(STABLE)('%s leaves only rounding in the residual of a random matrix', (method) => {
  let seed = 1;
  const matrix = dense(100, () => (seed = (seed * 16807) % 2147483647) / 2 ** 30 - 1);
  const b = times(
    matrix,
    range(100).map((i) => i + 1),
  );
  const x = solveDense(method, matrix.slice(), 100, b);
  const residual = times(matrix, x).map((value, i) => value - b[i]);
  expect(Math.hypot(...residual) / Math.hypot(...matrix) / Math.hypot(...x)).toBeLessThan(1e-13);
});

test.each(STABLE)('%s tells a singular matrix from a badly scaled one', (method) => {
  expect(
    solveDense(
      method,
      dense(3, (i, j) => 0.1 * (3 * i + j + 1)),
      3,
      [1, 0, 0],
    ),
  ).toBeUndefined();
  expect(solveDense(method, new Float64Array(4), 2, [1, 0])).toBeUndefined();
  const x = solveDense(method, Float64Array.of(0, 1e-30, 1e30, 1e30), 2, [2e-30, 3e30]);
  expect([...x]).toEqual([expect.closeTo(1, 13), expect.closeTo(2, 13)]);
});

test.each([1, 2, 3, 30])('both Thomas algorithms recover %i unknowns', (n) => {
  const [lower, diagonal, upper] = [Math.sin, (i) => 4 + i, Math.cos].map((f) =>
    range(n).map((i) => f(i + 1)),
  );
  const x = range(n).map((i) => i + 1);
  const product = (at) =>
    x.map((value, i) => lower[i] * at(i - 1) + diagonal[i] * value + upper[i] * at(i + 1));
  const expected = x.map((value) => expect.closeTo(value, 12));
  expect([
    ...thomas(
      lower,
      diagonal,
      upper,
      product((i) => x[i] ?? 0),
    ),
  ]).toEqual(expected);
  expect([
    ...cyclicThomas(
      lower,
      diagonal,
      upper,
      product((i) => x.at(i % n)),
    ),
  ]).toEqual(expected);
});

test('the Laplacian is singular with insulated or periodic ends', () => {
  const side = [-1, -1, -1, -1];
  expect(thomas(side, [1, 2, 2, 1], side, [1, 0, 0, 0])).toBeUndefined();
  expect(cyclicThomas(side, [2, 2, 2, 2], side, [1, 0, 0, 0])).toBeUndefined();
});
