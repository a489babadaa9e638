import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gradedNodes } from '#src/mesh/generators/grading';
import { SettingError } from '#src/support/errors';

function widths(grading, cells, length = 1) {
  const nodes = gradedNodes(grading, cells, length, ['grading']);
  expect([nodes[0], nodes[cells]]).toEqual([0, length]);
  return Array.from({ length: cells }, (_, cell) => nodes[cell + 1] - nodes[cell]);
}

const closeTo = (values) => values.map((value) => expect.closeTo(value, 12));

test('a ratio gives a geometric series', () => {
  expect(widths(8, 4, 15)).toEqual(closeTo([1, 2, 4, 8]));
  expect(widths(1 / 9, 3, 13)).toEqual(closeTo([9, 3, 1]));
  expect(widths(8, 1, 15)).toEqual([15]);
});

test.each([
  1,
  1 + 1e-15,
  { firstCell: 0.5 },
  { parabolic: 0 },
  { parabolic: 1e-9 },
  { parabolic: 5e-324 },
])('%j is uniform', (grading) =>
  expect(widths(grading, 4, 2)).toEqual(closeTo([0.5, 0.5, 0.5, 0.5])),
);

test('a first cell of any width starts a geometric series that fills the line', () => {
  const share = fc.double({ min: 1e-6, max: 0.4, noNaN: true });
  const property = fc.property(share, fc.integer({ min: 2, max: 30 }), (share, cells) => {
    const found = widths({ firstCell: 7 * share }, cells, 7);
    const ratio = found[1] / found[0];
    found.forEach((width, cell) => expect(width / (7 * share * ratio ** cell)).toBeCloseTo(1, 7));
  });
  fc.assert(property, { seed: 1 });
});

test('20 cells from a first of 0.1 shrink by the root of 0.1 (1 − r²⁰) = 1 − r', () => {
  const [first, second] = widths({ firstCell: 0.1 }, 20);
  expect(second / first).toBeCloseTo(0.918108, 6);
});

test.each([1, 6])('parabolic cells cut equal arcs from %d s (1 − s)', (k) => {
  const arcLength = (from, to) => {
    const step = (to - from) / 10_000;
    const height = (s) => k * s * (1 - s);
    let length = 0;
    for (let chord = 0; chord < 10_000; chord++) {
      const s = from + chord * step;
      length += Math.hypot(step, height(s + step) - height(s));
    }
    return length;
  };
  const nodes = gradedNodes({ parabolic: k }, 7, 1, []);
  for (let cell = 0; cell < 7; cell++) {
    expect(arcLength(nodes[cell], nodes[cell + 1])).toBeCloseTo(arcLength(0, 1) / 7, 7);
  }
});

test.each([
  [0, 4, 'above 0'],
  [NaN, 4, 'above 0'],
  [1e-40, 4, 'no width'],
  [Infinity, 4, 'no width'],
  [{ firstCell: 1 }, 4, 'between 0 and 1'],
  [{ firstCell: 0 }, 4, 'between 0 and 1'],
  [{ firstCell: 0.5 }, 1, 'more than one cell'],
  [{ firstCell: 0.99 }, 100, 'no width'],
  [{ parabolic: -1 }, 4, 'or more'],
])('%j on %d cells is refused', (grading, cells, advice) => {
  expect(() => widths(grading, cells)).toThrow(SettingError);
  expect(() => widths(grading, cells)).toThrow(advice);
});
