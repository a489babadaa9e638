import fc from 'fast-check';
import { expect, test } from 'vitest';
import { edgeCut, partSizes } from '#partition/quality';
import { smoothCut } from '#partition/smoothing';
import { anyGraphAndParts, grid, range, seeded } from './graphs.js';

const smooth = (part, graph, parts, capacity) =>
  smoothCut(
    part,
    graph,
    partSizes(part, parts),
    capacity,
    [Int32Array.from(part.keys())],
    [{ start: 0, end: parts }],
  );

test('a square bump, which no single move shortens, is worn flat', () => {
  const { graph, vertices } = grid(20, 20, 1);
  const part = Int32Array.from(range(vertices), (v) => (v < 200 ? 0 : 1));
  for (const row of [10, 11, 12]) part.fill(0, 20 * row + 8, 20 * row + 11);
  smooth(part, graph, 2, 210);
  expect(edgeCut(graph, part)).toBe(20);
});

test('an overfull part drains into its neighbour', () => {
  const { graph, vertices } = grid(10, 20, 1);
  const part = Int32Array.from(range(vertices), (v) => (v < 130 ? 0 : 1));
  smooth(part, graph, 2, 100);
  expect([...partSizes(part, 2)]).toEqual([100, 100]);
});

test('a balanced partition stays balanced and its cut never grows', () => {
  const property = fc.property(anyGraphAndParts, ({ graph, vertices, parts }) => {
    const part = Int32Array.from(range(vertices), (v) => v % parts);
    const capacity = Math.ceil(vertices / parts) + 1;
    const before = edgeCut(graph, part);
    smooth(part, graph, parts, capacity);
    expect(edgeCut(graph, part)).toBeLessThanOrEqual(before);
    expect(Math.max(...partSizes(part, parts))).toBeLessThanOrEqual(capacity);
    expect(partSizes(part, parts)).not.toContain(0);
  });
  fc.assert(property, seeded);
});
