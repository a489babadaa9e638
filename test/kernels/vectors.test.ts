import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inArena, withScratch } from '#src/kernels/arena';
import { kernels } from '#src/kernels/kernels';

/** Each kernel, and what it makes of one entry of out, x and y. */
const KERNELS = {
  combine: [(out, x, y, n) => kernels.combine(out, 2, x, 3, y, n), (_, x, y) => 2 * x + 3 * y],
  addProduct: [
    (out, x, y, n) => kernels.addProduct(out, 2, x, y, n),
    (own, x, y) => own + 2 * x * y,
  ],
  multiplyAndAdd: [
    (out, x, y, n) => kernels.multiplyAndAdd(out, x, y, 2, out, n),
    (own, x, y) => x * y + 2 * own,
  ],
  multiplyAndDot: [(out, x, y, n) => kernels.multiplyAndDot(out, x, y, n), (_, x, y) => x * y],
};

function forAnyPart(check) {
  const numbers = fc.array(fc.integer({ min: 1, max: 99 }), { minLength: 12, maxLength: 12 });
  const property = fc.property(numbers, numbers, numbers, fc.nat(11), (out, x, y, count) =>
    withScratch(() => check(...[out, x, y].map((list) => inArena(Float64Array, list)), count)),
  );
  fc.assert(property, { seed: 1 });
}

test.each(Object.keys(KERNELS))('%s leaves the rest of a field alone', (name) => {
  const [kernel, entry] = KERNELS[name];
  forAnyPart((out, x, y, count) => {
    const expected = [...out].map((own, i) => (i < count ? entry(own, x[i], y[i]) : own));
    kernel(out, x, y, count);
    expect([...out]).toEqual(expected);
  });
});

test('sums of products leave out the rest of a field', () => {
  forAnyPart((out, x, y, count) => {
    const sumOf = (term) => x.subarray(0, count).reduce((sum, _, i) => sum + term(i), 0);
    expect(kernels.dot(x, y, count)).toBe(sumOf((i) => x[i] * y[i]));
    expect(kernels.multiplyAndDot(out, x, y, count)).toBe(sumOf((i) => x[i] * y[i] ** 2));
  });
});
