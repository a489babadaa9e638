import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inArena } from '#src/kernels/arena';
import { evaluate, maxOver, sumOver } from '#src/kernels/formula';

const numbers = fc.array(
  fc.integer({ min: -99, max: 99 }).map((k) => k / 8 + 0.01),
  { minLength: 9, maxLength: 9 },
);
const forAnyCount = (check) =>
  fc.assert(
    fc.property(numbers, numbers, fc.nat(9), (a, b, count) =>
      check(inArena(Float64Array, a), inArena(Float64Array, b), count),
    ),
    { seed: 1 },
  );

test('statements run in order, and stop at their count', () =>
  forAnyCount((a, b, count) => {
    const first = a.map((x, i) => (i < count ? x - (2.5 * b[i]) / Math.sqrt(Math.abs(x)) : x));
    const second = b.map((y, i) => (i < count ? y * Math.max(-first[i], Math.min(y, 3)) : y));
    evaluate(count)`${a} -= ${2.5} * ${b} / sqrt(abs(${a})); ${b} *= max(-${a}, min(${b}, 3))`;
    expect([a, b]).toEqual([first, second]);
  }));

test('a sum and a maximum take each entry once', () =>
  forAnyCount((a, b, count) => {
    const products = [...a.subarray(0, count)].map((x, i) => x * b[i]);
    expect(sumOver(count)`${a} * ${b}`).toBeCloseTo(
      products.reduce((sum, x) => sum + x, 0),
      10,
    );
    expect(maxOver(count)`${a} * ${b}`).toBe(Math.max(...products));
  }));

test('an operand may be a number, an array, a component or a gathered value', () =>
  forAnyCount((a, b, most) => {
    const count = Math.min(most, 4);
    const indices = inArena(Int32Array, [8, 0, 3, 3]);
    const forms = [
      [7, () => 7],
      [b, (i) => b[i]],
      [{ values: b, offset: 2, stride: 2 }, (i) => b[2 + 2 * i]],
      [{ values: b, indices }, (i) => b[indices[i]]],
    ];
    for (const [operand, at] of forms) {
      const expected = a.map((x, k) => (k % 2 === 1 && k < 2 * count ? x + at((k - 1) / 2) : x));
      evaluate(count)`${{ values: a, offset: 1, stride: 2 }} += ${operand}`;
      expect(a).toEqual(expected);
    }
  }));

test('NaN wins a maximum, and a short array is refused', () => {
  const a = inArena(Float64Array, [1, NaN, 3]);
  expect(maxOver(3)`${a}`).toBeNaN();
  expect(() => evaluate(4)`${a} = 0`).toThrow(/too short/);
});

test('variables, powers and elementary functions agree with those of JavaScript', () =>
  forAnyCount((a, b, count) => {
    const expected = a.map(
      (x, i) => Math.exp(x ** 3 / 9) * Math.log(Math.abs(b[i]) ** 5) * Math.tanh(x),
    );
    evaluate(
      count,
    )`cube = ${a} ** 3; cube *= ${1 / 9}; ${a} = exp(cube) * log(abs(${b}) ** 5) * tanh(${a})`;
    for (let i = 0; i < count; i++) expect(a[i] / expected[i]).toBeCloseTo(1, 11);
  }));

test('a logarithm of what is negative or no number is no number', () => {
  const values = inArena(Float64Array, [-1, NaN, 1]);
  evaluate(3)`${values} = exp(log(${values}))`;
  expect([...values]).toEqual([NaN, NaN, 1]);
});
