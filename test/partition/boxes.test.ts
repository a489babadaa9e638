import fc from 'fast-check';
import { expect, test } from 'vitest';
import { boxClusters } from '#partition/boxes';
import { contract } from '#partition/contraction';
import { grid, range, seeded } from './graphs.js';

test.each([
  { counts: [12, 8, 8], boxes: 3 * 2 * 2, side: 16 },
  { counts: [16, 1, 24], boxes: 2 * 3, side: 8 },
  { counts: [1, 256, 1], boxes: 4, side: 1 },
])('a grid of $counts falls into boxes as compact as it allows', ({ counts, boxes, side }) => {
  const contracted = contract(grid(...counts).graph, boxClusters([counts], 64));
  expect([...contracted.vertexWeight]).toEqual(Array(boxes).fill(64));
  expect(new Set(contracted.edgeWeight)).toEqual(new Set([side]));
});

test('every vertex of any grids is in one box, and no box is empty or much too large', () => {
  const count = fc.integer({ min: 1, max: 12 });
  const anyGrids = fc.array(fc.tuple(count, count, count), { minLength: 1, maxLength: 3 });
  const property = fc.property(anyGrids, fc.integer({ min: 1, max: 70 }), (grids, size) => {
    const { clusterOf, members, start } = boxClusters(grids, size);
    const vertices = grids.reduce((sum, [i, j, k]) => sum + i * j * k, 0);
    expect([...members.toSorted()]).toEqual(range(vertices));
    expect(start.at(-1)).toBe(vertices);
    for (const box of range(start.length - 1)) {
      const own = members.subarray(start[box], start[box + 1]);
      expect(new Set(own.map((v) => clusterOf[v]))).toEqual(new Set([box]));
      expect(own.length).toBeLessThanOrEqual(6 * size);
    }
  });
  fc.assert(property, seeded);
});
