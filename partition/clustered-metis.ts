import { contract, growClusters } from './clusters.js';
import { vertexCount, type Graph } from './graph.js';
import { metisPartition } from './metis.js';
import { repairParts } from './repair.js';
import { smoothCut } from './smoothing.js';

/** With fewer clusters METIS could neither balance the parts nor place the cut well. */
const leastClustersInPart = 200;
const leastClusters = 10_000;

/** Partitions a graph of small clusters with METIS, which is far quicker than the graph itself. */
export function clusteredMetis(graph: Graph, parts: number): Int32Array {
  const vertices = vertexCount(graph);
  // 0.4% for two parts, 2.4% for 64: the smaller the parts, the more a tight balance costs in cut.
  const tolerance = Math.min(0.004 * Math.log2(parts), 0.024);
  const meanSize = vertices / parts;
  const capacity = Math.max(Math.ceil(meanSize), Math.floor(meanSize * (1 + tolerance)));

  const clusters = growClusters(graph, clusterSize(vertices, parts));
  const contracted = contract(graph, clusters);
  // The other half of the tolerance leaves smoothing room to move vertices.
  const partOfCluster = metisPartition(contracted, parts, tolerance / 2);

  const { clusterOf } = clusters;
  const part = project(partOfCluster, clusterOf);
  const clusterOnCut = markCut(contracted, partOfCluster);
  smoothCut(part, graph, parts, capacity, (v) => clusterOnCut[clusterOf[v]] === 1);
  repairParts(part, parts, capacity);
  return part;
}

/** A cube number, so that the clusters of a grid are cubes. It is 1 for a small graph. */
function clusterSize(vertices: number, parts: number): number {
  const clusters = Math.max(leastClusters, leastClustersInPart * parts);
  return Math.max(1, Math.floor(Math.cbrt(vertices / clusters))) ** 3;
}

function project(partOfCluster: Int32Array, clusterOf: Int32Array): Int32Array {
  const part = new Int32Array(clusterOf.length);
  for (let v = 0; v < part.length; v++) part[v] = partOfCluster[clusterOf[v]];
  return part;
}

/** 1 for each vertex with a neighbour in another part. */
function markCut({ start, adjacent }: Graph, part: Int32Array): Uint8Array {
  const onCut = new Uint8Array(part.length);
  for (let v = 0; v < part.length; v++) {
    for (let e = start[v]; e < start[v + 1]; e++) {
      if (part[adjacent[e]] !== part[v]) onCut[v] = 1;
    }
  }
  return onCut;
}
