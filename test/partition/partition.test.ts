import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { partitionGraph } from '#partition/partition';
import { edgeCut, imbalance, partSizes } from '#partition/quality';
import { partitionMesh } from '#src/case/build-mesh';
import { anyGraphAndParts, graphFromEdges, grid, range, seeded } from './graphs.js';
import { testWithMetis } from './installation.js';

describe.each([
  ['metis', testWithMetis],
  ['bisection', test],
])('%s', (partitioner, test) => {
  test('any graph gets balanced, non-empty parts, the same each time', () => {
    const property = fc.property(anyGraphAndParts, ({ graph, vertices, parts }) => {
      const result = partitionGraph(graph, parts, partitioner);
      expect(result.partitioner).toBe(partitioner);
      expect(result.notice).toBeUndefined();
      expect(result.part).toHaveLength(vertices);
      expect(new Set(result.part)).toEqual(new Set(range(parts)));
      const largest = Math.max(...partSizes(result.part, parts));
      expect(largest).toBeLessThanOrEqual(Math.ceil((1.024 * vertices) / parts));
      expect(partitionGraph(graph, parts, partitioner)).toEqual(result);
    });
    fc.assert(property, seeded);
  });

  test.each([2, 4, 30])('%i vertices in as many parts get one each', (vertices) => {
    const { part } = partitionGraph(grid(vertices, 1, 1).graph, vertices, partitioner);
    expect([...part.sort()]).toEqual(range(vertices));
  });

  test('one part has every vertex', () => {
    const result = partitionGraph(grid(3, 2, 1).graph, 1, partitioner);
    expect(result).toEqual({ part: new Int32Array(6), partitioner });
  });

  test('two equal bodies are parted without a cut', () => {
    const { vertices, edges } = grid(8, 8, 8);
    const twin = edges.map(([a, b]) => [a + vertices, b + vertices]);
    const graph = graphFromEdges(2 * vertices, [...edges, ...twin]);
    expect(edgeCut(graph, partitionGraph(graph, 2, partitioner).part)).toBe(0);
  });
});

describe.each(['graph', 'boxes'])('a large grid, by its %s,', (means) => {
  // Odd sides, so that the clusters do not fit it exactly.
  const [nx, ny, nz] = [71, 65, 63];
  const { graph } = grid(nx, ny, nz);
  const box = { size: [nx, ny, nz], cells: [nx, ny, nz] };
  const divide = (parts) =>
    means === 'graph'
      ? partitionGraph(graph, parts, 'metis')
      : partitionMesh({ cellCount: nx * ny * nz }, parts, 'metis', { box });

  testWithMetis('is halved to 0.4%, near the optimal cut across its longest side', () => {
    const { part } = divide(2);
    expect(imbalance(part, 2)).toBeLessThanOrEqual(0.004);
    expect(edgeCut(graph, part)).toBeLessThan(1.25 * ny * nz);
  });

  testWithMetis.each([19, 64])('is split evenly in %i, near the cut of as many boxes', (parts) => {
    const { part } = divide(parts);
    expect(imbalance(part, parts)).toBeLessThanOrEqual(0.004 * Math.log2(parts));
    const planes = Math.cbrt(parts) - 1;
    expect(edgeCut(graph, part)).toBeLessThan(1.35 * planes * (nx * ny + ny * nz + nz * nx));
  });
});

test.each([0, 1.5, 7])('six vertices cannot be split into %d parts', (parts) => {
  expect(() => partitionGraph(grid(3, 2, 1).graph, parts, 'metis')).toThrow(
    `Cannot split 6 vertices into ${parts} parts.`,
  );
});

test('the cut counts repeated edges and no self loops; imbalance is over the mean', () => {
  const doubled = [1, 2];
  const graph = graphFromEdges(4, [[0, 0], [0, 1], doubled, doubled, [2, 3]]);
  expect(edgeCut(graph, Int32Array.of(0, 0, 1, 1))).toBe(2);
  expect(imbalance(Int32Array.of(0, 1, 1, 1), 2)).toBe(0.5);
});
