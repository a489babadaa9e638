import { chunksOf, type Crew } from '../src/support/crew.js';
import { membersOf } from '../src/support/grouping.js';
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

  const size = clusterSize(vertices, parts, grids !== undefined);
  const clusters = grids ? boxClusters(grids, size, crew) : growClusters(graph, size, crew);
  const contracted = contract(graph, clusters, crew);
  // A few long cuts through clusters turn out well or badly by chance, where many average out.
  const attempts = size > 1 && parts <= 4 ? 2 : 1;
  // The other half of the tolerance leaves smoothing room to move vertices.
  const options = { tolerance: tolerance / 2, attempts };
  const partOfCluster = shareMetis(contracted, parts, options, crew);

  const part = project(partOfCluster, clusters.clusterOf, crew);
  const nearCut = crew.share(() =>
    sharedJoin(listCut(contracted, partOfCluster).map((cluster) => membersOf(clusters, cluster))),
  );
  const sizes = crew.share(() => weighParts(contracted, partOfCluster, parts));
  smoothCut(part, graph, sizes, capacity, nearCut, crew);
  crew.share(() => repairParts(part, sizes, capacity));
  return part;
}

/** A cube number, so that the clusters of a grid are cubes. Boxes can also be smaller than a cube of 8. */
function clusterSize(vertices: number, parts: number, areBoxes: boolean): number {
  const clusters = Math.max(leastClusters, leastClustersInPart * parts);
  const most = Math.max(1, Math.floor(vertices / clusters));
  const side = Math.floor(Math.cbrt(most));
  return side === 1 && areBoxes ? most : side ** 3;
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

/** The vertices with a neighbour in another part. */
function listCut({ start, adjacent }: Graph, part: Int32Array): number[] {
  const onCut: number[] = [];
  for (let v = 0; v < part.length; v++) {
    let e = start[v];
    while (e < start[v + 1] && part[adjacent[e]] === part[v]) e++;
    if (e < start[v + 1]) onCut.push(v);
  }
  return onCut;
}

function weighParts({ vertexWeight }: WeightedGraph, part: Int32Array, parts: number): Int32Array {
  const weights = sharedArray(Int32Array, parts);
  for (let v = 0; v < part.length; v++) weights[part[v]] += vertexWeight[v];
  return weights;
}
