import fc from 'fast-check';
import { expect, test } from 'vitest';
import { spanning } from '#src/expression/interval';
import { compileQuantity } from '#src/expression/quantity';
import { functions } from '#src/expression/vocabulary';
import { Antiderivative } from '#src/fv/antiderivative';

const OPERATORS = ['+', '-', '*', '/', '^', '<', '<=', '>', '>=', '==', '!=', '&&', '||'];

const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('x', 't', 'r', '2', '0.5', '(-3)'),
    fc
      .tuple(tie('expression'), fc.constantFrom(...OPERATORS), tie('expression'))
      .map((parts) => `(0 + (${parts.join(' ')}))`),
    fc
      .tuple(tie('expression'), tie('expression'), tie('expression'))
      .map(([a, b, c]) => `(${a} ? ${b} : ${c})`),
    fc
      .tuple(fc.constantFrom(...functions), tie('expression'), tie('expression'))
      .map(([[name, { arity }], a, b]) => `${name}(${arity === 1 ? a : `${a}, ${b}`})`),
  ),
}));
const place = fc.integer({ min: -7000, max: 7000 }).map((k) => k / 1013);
const triple = fc.tuple(place, place, place).map((values) => values.toSorted((a, b) => a - b));

test('the bounds of an expression hold every value that it takes', () => {
  fc.assert(
    fc.property(expression, triple, triple, (text, x, t) => {
      const { at, enclose } = compileQuantity(`x*0 + ${text}`);
      const value = at(x[1], 0, 0, t[1]);
      // A part with no value, such as a root of a negative number, may hide inside a comparison.
      fc.pre(
        Number.isFinite(value) &&
          !(/sqrt|log|asin|acos|pow|\^|mod|\//.test(text) && /[<>=&|?]/.test(text)),
      );
      const zero = spanning(0);
      const { low, high } = enclose({
        x: spanning(...x),
        y: zero,
        z: zero,
        t: spanning(...t),
        T: zero,
      });
      const rounding = 1e-9 * (1 + Math.abs(value));
      expect(value).toBeGreaterThanOrEqual(low - rounding);
      expect(value).toBeLessThanOrEqual(high + rounding);
    }),
    { seed: 7, numRuns: 5000 },
  );
});

test.each([
  ['3*T^2', -5, 700, 700 ** 3 + 125],
  ['1 + 1e6*(abs(T - 300) < 1e-6)', 0, 1000, 1002],
  ['1 + exp(-((T - 411.3)/1e-3)^2)/1e-3', 400, 420, 20 + Math.sqrt(Math.PI)],
  ['1 + floor(T)', 0, 8, 36],
])('the integral of %s finds every peak and jump', (text, from, to, exact) => {
  const { at, enclose } = compileQuantity(text);
  const curve = { at: (T) => at(0, 0, 0, 0, T), enclose: (a, b) => enclose({ T: spanning(a, b) }) };
  expect(new Antiderivative(curve).between(from, to) / exact).toBeCloseTo(1, 6);
});
