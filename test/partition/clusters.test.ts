import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contract, growClusters } from '#partition/clusters';
import { anyGraph, grid, neighbours, range, seeded } from './graphs.js';

test('a grid falls into cubes', () => {
  const { graph } = grid(12, 8, 8);
  const contracted = contract(graph, growClusters(graph, 64));
  expect([...contracted.vertexWeight]).toEqual(Array(3 * 2 * 2).fill(64));
  expect(new Set(contracted.edgeWeight)).toEqual(new Set([16]));
});

test('the cluster graph has no loops or repeated edges, and its weights count the originals', () => {
  const property = fc.property(anyGraph, fc.integer({ min: 1, max: 9 }), (sample, size) => {
    const clusters = growClusters(sample.graph, size);
    const contracted = contract(sample.graph, clusters);
    const { clusterOf } = clusters;
    const links = sample.edges.flatMap(([a, b]) => [
      [clusterOf[a], clusterOf[b]],
      [clusterOf[b], clusterOf[a]],
    ]);

    expect(new Set(clusterOf)).toEqual(new Set(range(contracted.vertexWeight.length)));
    contracted.vertexWeight.forEach((weight, cluster) => {
      expect(weight).toBe(clusterOf.filter((c) => c === cluster).length);
      expect(weight).toBeLessThan(2 * size);

      const ends = links.filter(([a, b]) => a === cluster && b !== cluster).map(([, b]) => b);
      const row = neighbours(contracted, cluster);
      expect(row.toSorted()).toEqual([...new Set(ends)].sort());
      row.forEach((other, i) => {
        const edges = ends.filter((end) => end === other).length;
        expect(contracted.edgeWeight[contracted.start[cluster] + i]).toBe(edges);
      });
    });
  });
  fc.assert(property, seeded);
});
