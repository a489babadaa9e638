import fc from 'fast-check';
import { expect, test } from 'vitest';
import { breadthFirstOrder, moveToEnd } from '#partition/ordering';
import { anyGraph, graphFromEdges, grid, range, seeded } from './graphs.js';

test('every vertex of every component is listed once', () => {
  const property = fc.property(anyGraph, ({ graph, vertices }) => {
    expect([...breadthFirstOrder(graph).sort()]).toEqual(range(vertices));
  });
  fc.assert(property, seeded);
});

test('a shuffled grid is listed by distance from a corner', () => {
  const { vertices, edges, coordinates } = grid(7, 5, 3);
  const points = coordinates();
  const position = (v) => [...points.subarray(3 * v, 3 * v + 3)];

  const shuffles = fc.shuffledSubarray(range(vertices), { minLength: vertices });
  const property = fc.property(shuffles, (label) => {
    const relabelled = edges.map(([a, b]) => [label[a], label[b]]);
    const order = breadthFirstOrder(graphFromEdges(vertices, relabelled));
    const path = [...order].map((v) => position(label.indexOf(v)));
    const distances = path.map((point) =>
      point.reduce((sum, x, axis) => sum + Math.abs(x - path[0][axis]), 0),
    );
    expect(distances).toEqual(distances.toSorted((a, b) => a - b));
    expect(distances.at(-1)).toBe(6 + 4 + 2);
  });
  fc.assert(property, seeded);
});

test('groups move to the end one after another, each in the order that it had', () => {
  const order = Int32Array.of(6, 5, 4, 3, 2, 1, 0);
  moveToEnd(order, [new Set([0, 3, 6]), new Set([3, 5])]);
  expect([...order]).toEqual([4, 2, 1, 6, 0, 5, 3]);
});
