import { chunksOf, type Crew } from '../src/support/crew.js';
import { sharedArray, sharedJoin } from '../src/support/shared-array.js';
import { boxClusters } from './boxes.js';
import { growClusters } from './clusters.js';
import { contract } from './contraction.js';
import { vertexCount, type Graph, type Grid, type WeightedGraph } from './graph.js';
import { MetisError, metisPartition, type MetisOptions } from './metis.js';
import { repairParts } from './repair.js';
import { smoothCut } from './smoothing.js';

/** With fewer clusters METIS could neither balance the parts nor place the cut well. */
const leastClustersInPart = 200;
const leastClusters = 10_000;

/** Partitions a graph of small clusters with METIS, which is far quicker than the graph itself. */
export function clusteredMetis(
  graph: Graph,
  parts: number,
  crew: Crew,
  grids?: readonly Grid[],
): Int32Array {
  const vertices = vertexCount(graph);
  // 0.4% for two parts, 2.4% for 64: the smaller the parts, the more a tight balance costs in cut.
  const tolerance = Math.min(0.004 * Math.log2(parts), 0.024);
  const meanSize = vertices / parts;
  const capacity = Math.max(Math.ceil(meanSize), Math.floor(meanSize * (1 + tolerance)));

  const size = clusterSize(vertices, parts);
  const clusters = grids ? boxClusters(grids, size, crew) : growClusters(graph, size, crew);
  const contracted = contract(graph, clusters, crew);
  // A few long cuts through clusters turn out well or badly by chance, where many average out.
  const attempts = size > 1 && parts <= 4 ? 2 : 1;
  // The other half of the tolerance leaves smoothing room to move vertices.
  const options = { tolerance: tolerance / 2, attempts };
  const partOfCluster = shareMetis(contracted, parts, options, crew);

  const { clusterOf } = clusters;
  const part = project(partOfCluster, clusterOf, crew);
  const clusterOnCut = crew.share(() => markCut(contracted, partOfCluster));
  smoothCut(part, graph, parts, capacity, (v) => clusterOnCut[clusterOf[v]] === 1, crew);
  crew.share(() => repairParts(part, parts, capacity));
  return part;
}

/** A cube number, so that the clusters of a grid are cubes. It is 1 for a small graph. */
function clusterSize(vertices: number, parts: number): number {
  const clusters = Math.max(leastClusters, leastClustersInPart * parts);
  return Math.max(1, Math.floor(Math.cbrt(vertices / clusters))) ** 3;
}

/** One member calls METIS. If that fails, all of them throw, and so fall back together. */
function shareMetis(
  graph: WeightedGraph,
  parts: number,
  options: MetisOptions,
  crew: Crew,
): Int32Array {
  const outcome = crew.share(() => {
    try {
      return sharedJoin([metisPartition(graph, parts, options)]);
    } catch (error) {
      if (error instanceof MetisError) return error.message;
      throw error;
    }
  });
  if (typeof outcome === 'string') throw new MetisError(outcome);
  return outcome;
}

function project(partOfCluster: Int32Array, clusterOf: Int32Array, crew: Crew): Int32Array {
  const part = crew.share(() => sharedArray(Int32Array, clusterOf.length));
  crew.divide(chunksOf(part.length), ({ start, end }) => {
    for (let v = start; v < end; v++) part[v] = partOfCluster[clusterOf[v]];
  });
  return part;
}

/** 1 for each vertex with a neighbour in another part. */
function markCut({ start, adjacent }: Graph, part: Int32Array): Uint8Array {
  const onCut = sharedArray(Uint8Array, part.length);
  for (let v = 0; v < part.length; v++) {
    for (let e = start[v]; e < start[v + 1]; e++) {
      if (part[adjacent[e]] !== part[v]) onCut[v] = 1;
    }
  }
  return onCut;
}
