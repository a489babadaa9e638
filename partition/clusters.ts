import { edgesOf, graphOfEdges, type Graph, type WeightedGraph } from './graph.js';

export interface Clusters {
  readonly clusterOf: Int32Array;
  /** The vertices in each. */
  readonly sizes: Int32Array;
}

/** METIS takes about a second for a million vertices. Clusters cost it less, but lengthen the cut by a fifth. */
const FEWEST_CLUSTERS = 100_000;
/** With fewer clusters or boxes in a part, METIS could neither balance the parts nor place the cut well. */
export const FEWEST_IN_PART = 200;
const UNTOUCHED = -1;

/** A cube number, so that the clusters of a grid are cubes. */
export function clusterSize(vertices: number, parts: number): number {
  const most = vertices / Math.max(FEWEST_CLUSTERS, FEWEST_IN_PART * parts);
  return Math.max(1, Math.floor(Math.cbrt(most))) ** 3;
}

/**
 * Gathers the vertices into connected clusters of about `size`, and always under twice that.
 *
 * A cluster grows breadth first, except that a vertex with two edges into it joins at once. That
 * fills every corner before the next layer begins, so a grid falls into boxes. Plain breadth-first
 * growth gives diamonds, whose jagged faces double the edge cut.
 */
export function growClusters({ start, adjacent }: Graph, size: number): Clusters {
  const clusterOf = new Int32Array(start.length - 1).fill(UNTOUCHED);
  const [members, fringe] = [new Int32Array(2 * size - 1), new Int32Array(clusterOf.length)];

  /** Returns the size of the new cluster. */
  const grow = (cluster: number, seed: number): number => {
    // Negative, as such a vertex is still free, and this cluster's own, so it needs no clearing.
    const onFringe = UNTOUCHED - 1 - cluster;
    let end = 0;
    let scanned = 0;
    let fringeEnd = 0;
    fringe[fringeEnd++] = seed;

    for (let next = 0; next < fringeEnd && end < size; next++) {
      if (clusterOf[fringe[next]] === cluster) continue;
      clusterOf[fringe[next]] = cluster;
      members[end++] = fringe[next];

      while (scanned < end) {
        const v = members[scanned++];
        for (let e = start[v], last = start[v + 1]; e < last; e++) {
          const neighbour = adjacent[e];
          const state = clusterOf[neighbour];
          if (state >= 0) continue;
          if (state !== onFringe) {
            clusterOf[neighbour] = onFringe;
            fringe[fringeEnd++] = neighbour;
          } else if (end < members.length) {
            clusterOf[neighbour] = cluster;
            members[end++] = neighbour;
          }
        }
      }
    }
    return end;
  };

  const sizes: number[] = [];
  for (let seed = 0; seed < clusterOf.length; seed++)
    if (clusterOf[seed] < 0) sizes.push(grow(sizes.length, seed));
  return { clusterOf, sizes: Int32Array.from(sizes) };
}

/** The graph of the clusters. Its weights count the vertices and edges that each one stands for. */
export function contract(graph: Graph, { clusterOf, sizes }: Clusters): WeightedGraph {
  const { first, second } = edgesOf(graph);
  for (let k = 0; k < first.length; k++) {
    first[k] = clusterOf[first[k]];
    second[k] = clusterOf[second[k]];
  }
  return graphOfEdges(sizes, [{ first, second }]);
}
