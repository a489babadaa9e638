import { expect, test } from 'vitest';
import { cutSubgraph, localOrder } from '#partition/subgraph';
import { graphFromEdges } from './graphs.js';

test('a rank keeps its own edges, counts the cut ones, and puts its borders last', () => {
  // A path from 0 to 5 with a loop at 2. Rank 1 has all but its ends.
  const path = [0, 1, 2, 3, 4].map((v) => [v, v + 1]);
  const graph = graphFromEdges(6, [...path, [2, 2]]);
  const rankOf = Int32Array.of(0, 1, 1, 1, 1, 2);
  const placeOf = Int32Array.of(0, 0, 1, 2, 3, 0);
  const subgraph = cutSubgraph(graph, { rankOf, placeOf }, Int32Array.of(1, 2, 3, 4));

  expect([...subgraph.start]).toEqual([0, 1, 3, 5, 6]);
  expect(subgraph.edgeCount).toBe(5);
  expect([...subgraph.borders]).toEqual([
    [0, new Set([0])],
    [2, new Set([3])],
  ]);
  expect([...localOrder(subgraph).slice(2).sort()]).toEqual([0, 3]);
});
