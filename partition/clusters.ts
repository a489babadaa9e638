import type { Graph, WeightedGraph } from './graph.js';

/** Groups of vertices. Cluster c holds `members[start[c]]` up to `members[start[c + 1]]`. */
export interface Clusters {
  clusterOf: Int32Array;
  start: Int32Array;
  members: Int32Array;
}

const untouched = -1;

/**
 * Gathers the vertices into connected clusters of about `size`, and always under twice that.
 *
 * A cluster grows breadth first, except that a vertex with two edges into it joins at once. That
 * fills every corner before the next layer begins, so a grid falls into boxes. Plain breadth-first
 * growth gives diamonds, whose jagged faces double the edge cut.
 */
export function growClusters({ start, adjacent }: Graph, size: number): Clusters {
  const vertices = start.length - 1;
  const clusterOf = new Int32Array(vertices).fill(untouched);
  const members = new Int32Array(vertices);
  const fringe = new Int32Array(vertices);
  const clusterStart = [0];

  /** Lists a new cluster in `members` from `first` on, and returns where it ends. */
  const grow = (cluster: number, seed: number, first: number): number => {
    // Negative, as such a vertex is still free, and this cluster's own, so it needs no clearing.
    const onFringe = untouched - 1 - cluster;
    const full = first + 2 * size - 1;
    let end = first;
    let scanned = first;
    let fringeEnd = 0;
    fringe[fringeEnd++] = seed;

    for (let next = 0; next < fringeEnd && end - first < size; next++) {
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
          } else if (end < full) {
            clusterOf[neighbour] = cluster;
            members[end++] = neighbour;
          }
        }
      }
    }
    return end;
  };

  for (let seed = 0; seed < vertices; seed++) {
    if (clusterOf[seed] >= 0) continue;
    const cluster = clusterStart.length - 1;
    clusterStart.push(grow(cluster, seed, clusterStart[cluster]));
  }
  return { clusterOf, start: Int32Array.from(clusterStart), members };
}

/** The graph of the clusters. Its weights count the vertices and edges that each one stands for. */
export function contract(graph: Graph, clusters: Clusters): WeightedGraph {
  const count = clusters.start.length - 1;
  const contracted = {
    start: new Int32Array(count + 1),
    vertexWeight: new Int32Array(count),
    // Room for the worst case costs little: pages that are never written are never mapped.
    adjacent: new Int32Array(graph.adjacent.length),
    edgeWeight: new Int32Array(graph.adjacent.length),
  };
  const latestEdgeTo = new Int32Array(count).fill(-1);
  for (let cluster = 0; cluster < count; cluster++) {
    appendCluster(contracted, cluster, graph, clusters, latestEdgeTo);
  }

  const edges = contracted.start[count];
  contracted.adjacent = contracted.adjacent.subarray(0, edges);
  contracted.edgeWeight = contracted.edgeWeight.subarray(0, edges);
  return contracted;
}

function appendCluster(
  contracted: WeightedGraph,
  cluster: number,
  { start, adjacent }: Graph,
  { clusterOf, members, start: memberStart }: Clusters,
  latestEdgeTo: Int32Array,
): void {
  const { adjacent: adjacentCluster, edgeWeight } = contracted;
  const first = contracted.start[cluster];
  let end = first;
  for (let m = memberStart[cluster]; m < memberStart[cluster + 1]; m++) {
    const v = members[m];
    for (let e = start[v], last = start[v + 1]; e < last; e++) {
      const other = clusterOf[adjacent[e]];
      if (other === cluster) continue;
      if (latestEdgeTo[other] < first) {
        latestEdgeTo[other] = end;
        adjacentCluster[end++] = other;
      }
      edgeWeight[latestEdgeTo[other]]++;
    }
  }
  contracted.start[cluster + 1] = end;
  contracted.vertexWeight[cluster] = memberStart[cluster + 1] - memberStart[cluster];
}
