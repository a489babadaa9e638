import { chunksOf, type Crew, type Range } from '../src/support/crew.js';
import { membersOf } from '../src/support/grouping.js';
import { sharedArray, sharedJoin } from '../src/support/shared-array.js';
import { boxClusters } from './boxes.js';
import { growClusters } from './clusters.js';
import { contract } from './contraction.js';
import { vertexCount, type Graph, type Grid, type WeightedGraph } from './graph.js';
import { partitionByRegions, regionsFor } from './regions.js';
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
  const regions = size > 1 ? regionsFor(parts) : [{ start: 0, end: parts }];
  const partOfCluster = partitionByRegions(contracted, regions, options, crew);

  const part = project(partOfCluster, clusters.clusterOf, crew);
  const nearCut = crew.divide(chunksOf(vertexCount(contracted), size), (range) =>
    sharedJoin(
      listCut(contracted, partOfCluster, range).map((cluster) => membersOf(clusters, cluster)),
    ),
  );
  const sizes = crew.share(() => weighParts(contracted, partOfCluster, parts));
  smoothCut(part, graph, sizes, capacity, nearCut, regions, crew);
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

function project(partOfCluster: Int32Array, clusterOf: Int32Array, crew: Crew): Int32Array {
  const part = crew.share(() => sharedArray(Int32Array, clusterOf.length));
  crew.divide(chunksOf(part.length), ({ start, end }) => {
    for (let v = start; v < end; v++) part[v] = partOfCluster[clusterOf[v]];
  });
  return part;
}

/** The vertices with a neighbour in another part. */
function listCut({ start, adjacent }: Graph, part: Int32Array, range: Range): number[] {
  const onCut: number[] = [];
  for (let v = range.start; v < range.end; v++) {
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
