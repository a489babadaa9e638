import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compileQuantity } from '#src/expression/quantity';
import { InputError } from '#src/support/errors';

const valueOf = (text) => compileQuantity(text).at(2, 3, 6, 0.5);

describe('values at x = 2, y = 3, z = 6, t = 0.5', () => {
  test.each([
    ['x + 10*y + 100*z + t', 632.5],
    ['r', 7],
    ['x\u00a0+\ny', 5],
    ['z - y - x', 1],
    ['z / y / x', 1],
    ['-x^2', -4],
    ['-2^2', -4],
    ['(-x)^2', 4],
    ['x^y^2', 512],
    ['x**y ** 2', 512],
    ['x^-1*z', 3],
    ['x^-y^2', 1 / 512],
    ['+x - -y', 5],
    ['1.5E2 + .5e-1', 150.05],
    ['(x < 2) + 2*(x <= 2) + 4*(x > 2) + 8*(x >= 2) + 16*(x == 2) + 32*(x != 2)', 26],
    ['x || 0 && 0', 1],
    ['(x && y) + !x + !0', 2],
    ['x > y ? 1 : y > z ? 2 : 3', 3],
    ['sin(pi/6) + cos(pi/3) + tan(pi/4)', 2],
    ['asin(t) + 2*acos(t) + 4*atan(1)', (11 * Math.PI) / 6],
    ['atan2(x, -x)', (3 * Math.PI) / 4],
    ['sinh(log(x)) + 10*cosh(log(x)) + 100*tanh(log(x))', 73.25],
    ['exp(x) / e^2 + log10(1000)', 4],
    ['sqrt(abs(-8*x)) * sign(-y)', -4],
    ['floor(-t) + 10*ceil(t)', 9],
    ['min(z, y, x) + 10*max(x, z, y)', 62],
    ['pow(x, y) + hypot(x, y, z)', 15],
    ['sinc(x - 2) + sinc(pi*t)', 1 + 2 / Math.PI],
    ['mod(-t, x)', 1.5],
    ['sum(n, 1, 100, n*x)', 10100],
    ['sum(n, 0, 20, t^n)', 2 - 2 ** -20],
    ['sum(i, 1, 3, sum(j, -1, 2, i*j*x))', 24],
  ])('%s', (text, expected) => {
    expect(valueOf(text)).toBeCloseTo(expected, 11);
  });
});

test("erf and erfc match Simpson's rule, in relative terms even in the tail", () => {
  const integral = (from, to) => {
    const intervals = 20_000;
    const width = (to - from) / intervals;
    let sum = 0;
    for (let i = 0; i <= intervals; i++) {
      const weight = i === 0 || i === intervals ? 1 : 2 + 2 * (i % 2);
      sum += weight * Math.exp(-((from + i * width) ** 2));
    }
    return ((2 / Math.sqrt(Math.PI)) * sum * width) / 3;
  };
  for (const x of [-3, -0.7, 1e-9, 0.5, 1.49, 1.5, 2.5, 6]) {
    expect(valueOf(`erf(${x})`) / integral(0, x)).toBeCloseTo(1, 11);
    expect(valueOf(`erfc(${x})`) / integral(x, 10)).toBeCloseTo(1, 11);
  }
  expect(valueOf('erfc(x/0)')).toBe(0);
});

test.each([
  [5, false, false],
  ['sum(n, 1, 3, n*pi)', false, false],
  ['r', true, false],
  ['sum(n, 1, 3, n*t)', false, true],
  ['t > 1 ? z : 0', true, true],
])('%s varies in space: %s; in time: %s', (setting, variesInSpace, variesInTime) => {
  expect(compileQuantity(setting)).toMatchObject({ variesInSpace, variesInTime });
});

test.each([
  ['1 + sinn(x)', /"sinn" at column 5 .* Did you mean "sin"\?/],
  ['2 * PI', /"PI" at column 5 .* Did you mean "pi"\?/],
  ['sum(n, 1, 2, n) + n', /Unknown name "n" at column 19/],
  ['constructor', /Unknown name/],
  ['toString(1)', /Unknown function/],
  ['true', /Unknown name/],
  ['x.constructor', /Unexpected notation/],
  ['x["a"]', /Unexpected "\[" at column 2/],
  ['x & 1', /Unknown operator "&" at column 3/],
  ['x = 1', /equality as ==/],
  ['2x', /product as 2\*x/],
  ['x(1 - x)', /product as x\*/],
  ['(x)(y)', /product as/],
  ['300 K', /column 5 .* leave out units/],
  ['0,5', /decimals with a point/],
  ['2*(0,5)', /decimals with a point/],
  ['0 < x < 1', /a < x && x < b/],
  ['', /Expected a value/],
  ['x^', /Expected a value after \^/],
  ['(x', /Unclosed \(/],
  ['sin', /Write sin\(/],
  ['atan2(x)', /takes 2, not 1/],
  ['max(x)', /takes 2 or more, not 1/],
  ['1/0', /comes to Infinity/],
  ['sum(1, 2, 3)', /sum\(n, first, last, term\)/],
  ['sum(x, 1, 2, x)', /already has a meaning/],
  ['sum(n, 1, x, n)', /constant whole numbers/],
  ['sum(n, 1, 2.5, n)', /constant whole numbers/],
  ['sum(n, 2, 1, n)', /no terms/],
  ['sum(n, 1, 1e15, n)', /pass 10000 terms/],
  ['sum(i, 1, 200, sum(j, 1, 200, x))', /pass 10000 terms/],
  ['sum(n, 1, 6000, x) + sum(n, 1, 6000, x)', /pass 10000 terms/],
])('"%s" is refused', (text, message) => {
  expect(() => compileQuantity(text)).toThrow(message);
});

test('length and nesting are limited, and the longest chains fit the call stack', () => {
  expect(() => compileQuantity('x+'.repeat(1000) + 'x')).toThrow(/limit is 2000/);
  for (const opening of ['(', '-', 'x^', 'sin(']) {
    expect(() => compileQuantity(opening.repeat(400) + 'x')).toThrow(/levels of nesting/);
  }
  expect(valueOf('x+'.repeat(999) + 'x')).toBe(2000);
  expect(valueOf('0?1:'.repeat(499) + 'x')).toBe(2);
});

test('a random tree, written with the fewest brackets, keeps its value', () => {
  const atom = (text, value) => ({ text, value, rank: 5 });
  const bracket = (node, rank) => (node.rank < rank ? `(${node.text})` : node.text);
  const infix = (sign, rank, leftRank, rightRank, apply) => (a, b) => ({
    text: `${bracket(a, leftRank)} ${sign} ${bracket(b, rightRank)}`,
    value: apply(a.value, b.value),
    rank,
  });
  const joins = fc.constantFrom(
    infix('+', 1, 1, 2, (a, b) => a + b),
    infix('-', 1, 1, 2, (a, b) => a - b),
    infix('*', 2, 2, 3, (a, b) => a * b),
    infix('/', 2, 2, 3, (a, b) => a / b),
    infix('^', 4, 5, 3, (a, b) => (b === 2 ? a * a : a ** b)),
    (a) => ({ text: `-${bracket(a, 3)}`, value: -a.value, rank: 3 }),
  );
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 5 },
      fc.constantFrom(atom('x', 2), atom('y', 3), atom('0.25', 0.25), atom('5', 5)),
      fc.tuple(joins, tie('tree'), tie('tree')).map(([join, a, b]) => join(a, b)),
    ),
  }));
  const keepsValue = ({ text, value }) => {
    fc.pre(Number.isFinite(value));
    expect(valueOf(text)).toBe(value);
  };
  fc.assert(fc.property(tree, keepsValue), { seed: 1, numRuns: 3000 });
});

test('any string of tokens gives a number or an InputError', () => {
  const words =
    'x t n pi 1 0.5 1e . , ( ( ) ) + - * ** ^ / < == && ! ? : sin( max( sum(n,1,3, this';
  const token = fc.constantFrom(...words.split(' '), ' ', '[', '"', 'é', '__proto__');
  const isHandled = (tokens) => {
    try {
      return typeof valueOf(tokens.join('')) === 'number';
    } catch (error) {
      return error instanceof InputError;
    }
  };
  fc.assert(fc.property(fc.array(token), isHandled), { seed: 2, numRuns: 10_000 });
});

test('arguments need commas between them, but may have spaces too', () => {
  expect(() => compileQuantity('pow(2 x)')).toThrow('Expected comma at column 7');
  expect(compileQuantity('pow( 2 , (x) )').at(3, 0, 0, 0)).toBe(8);
});

test('a table passes on a temperature that is not a number', () => {
  const rows = { inputs: [0, 1], values: [2, 3] };
  const table = compileQuantity({ table: 'k.csv', over: 'temperature', rows });
  expect([0.5, NaN].map((T) => table.at(0, 0, 0, 0, T))).toEqual([2.5, NaN]);
});
