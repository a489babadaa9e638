import fc from 'fast-check';
import { expect, test } from 'vitest';
import { edgeCut, partSizes } from '#partition/quality';
import { smoothCut } from '#partition/smoothing';
import { splitEvenly } from '#src/support/crew';
import { anyGraphAndParts, grid, range, seeded } from './graphs.js';

const smooth = (part, graph, parts, capacity, regions = splitEvenly(parts, 1)) =>
  smoothCut(part, graph, partSizes(part, parts), capacity, [Int32Array.from(part.keys())], regions);

test.each([1, 2])(
  'a square bump, which no single move shortens, is worn flat in %i regions',
  (regions) => {
    const { graph, vertices } = grid(20, 20, 1);
    const part = Int32Array.from(range(vertices), (v) => (v < 200 ? 0 : 1));
    for (const row of [10, 11, 12]) part.fill(0, 20 * row + 8, 20 * row + 11);
    smooth(part, graph, 2, 210, splitEvenly(2, regions));
    expect(edgeCut(graph, part)).toBe(20);
  },
);

test('an overfull part drains into its neighbour', () => {
  const { graph, vertices } = grid(10, 20, 1);
  const part = Int32Array.from(range(vertices), (v) => (v < 130 ? 0 : 1));
  smooth(part, graph, 2, 100);
  expect([...partSizes(part, 2)]).toEqual([100, 100]);
});

test('a balanced partition stays balanced and its cut never grows', () => {
  const property = fc.property(
    anyGraphAndParts,
    fc.integer({ min: 1, max: 3 }),
    ({ graph, vertices, parts }, regions) => {
      const part = Int32Array.from(range(vertices), (v) => v % parts);
      const capacity = Math.ceil(vertices / parts) + 1;
      const before = edgeCut(graph, part);
      smooth(part, graph, parts, capacity, splitEvenly(parts, regions));
      expect(edgeCut(graph, part)).toBeLessThanOrEqual(before);
      expect(Math.max(...partSizes(part, parts))).toBeLessThanOrEqual(capacity);
      expect(partSizes(part, parts)).not.toContain(0);
    },
  );
  fc.assert(property, seeded);
});
