import { ALONE, chunksOf, runningTotals, type Crew, type Range } from '../src/support/crew.js';
import { sharedJoin } from '../src/support/shared-array.js';
import type { Clusters } from './clusters.js';
import type { Graph, WeightedGraph } from './graph.js';

/** The rows of some clusters. */
type Piece = Record<'degree' | 'vertexWeight' | 'adjacent' | 'edgeWeight', Int32Array>;

/** The graph of the clusters. Its weights count the vertices and edges that each one stands for. */
export function contract(graph: Graph, clusters: Clusters, crew: Crew = ALONE): WeightedGraph {
  const count = clusters.start.length - 1;
  const edgesTo = new Int32Array(count);
  const pieces = crew.divide(chunksOf(count, clusters.members.length / count), (batch) =>
    contractBatch(graph, clusters, batch, edgesTo),
  );
  return crew.share(() => {
    const joined = (name: keyof Piece): Int32Array =>
      sharedJoin(pieces.map((piece) => piece[name]));
    return {
      start: sharedJoin([runningTotals(joined('degree'))]),
      vertexWeight: joined('vertexWeight'),
      adjacent: joined('adjacent'),
      edgeWeight: joined('edgeWeight'),
    };
  });
}

/** `edgesTo` is scratch, all zeros between uses. */
function contractBatch(graph: Graph, clusters: Clusters, batch: Range, edgesTo: Int32Array): Piece {
  const { start } = clusters;
  const [degree, vertexWeight, adjacent, edgeWeight]: number[][] = [[], [], [], []];
  for (let cluster = batch.start; cluster < batch.end; cluster++) {
    const first = adjacent.length;
    edgesTo[cluster] = 1; // So that it does not list itself.
    countEdges(edgesTo, adjacent, cluster, graph, clusters);
    edgesTo[cluster] = 0;
    degree.push(adjacent.length - first);
    vertexWeight.push(start[cluster + 1] - start[cluster]);
    for (let k = first; k < adjacent.length; k++) {
      edgeWeight.push(edgesTo[adjacent[k]]);
      edgesTo[adjacent[k]] = 0;
    }
  }
  return {
    degree: sharedJoin([degree]),
    vertexWeight: sharedJoin([vertexWeight]),
    adjacent: sharedJoin([adjacent]),
    edgeWeight: sharedJoin([edgeWeight]),
  };
}

/** Counts a cluster's edges by where they lead, and lists each such place when it is first met. */
function countEdges(
  edgesTo: Int32Array,
  met: number[],
  cluster: number,
  { start, adjacent }: Graph,
  { clusterOf, members, start: memberStart }: Clusters,
): void {
  for (let m = memberStart[cluster], end = memberStart[cluster + 1]; m < end; m++) {
    const v = members[m];
    for (let e = start[v], last = start[v + 1]; e < last; e++) {
      const other = clusterOf[adjacent[e]];
      if (edgesTo[other]++ === 0) met.push(other);
    }
  }
}
