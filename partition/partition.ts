import { bisectCoordinates, sliceOrder } from './bisection.js';
import { growClusters, clusterSize, contract } from './clusters.js';
import { vertexCount, type Graph, type WeightedGraph } from './graph.js';
import { isMetisBuilt, MetisError, metisPartition } from './metis.js';
import { breadthFirstOrder } from './ordering.js';
import { repairParts } from './repair.js';

export type Partitioner = 'metis' | 'bisection';

export interface Partition {
  /** The part of each vertex. No part is empty. */
  part: Int32Array;
  /** The one really used. */
  partitioner: Partitioner;
  /** For the user, when bisection stood in for METIS: why, and what to do about it. */
  notice?: string;
}

const notBuiltNotice =
  'METIS is not built, so bisection is used instead. To get it, run "npm run build:metis" in a ' +
  'checkout of Haloflow, with METIS_SOURCE naming a METIS 5.1.0 folder or tarball.';

/** Whether a partition will need the positions of the vertices. */
export const usesBisection = (partitioner: Partitioner): boolean =>
  partitioner === 'bisection' || !isMetisBuilt();

/**
 * Splits a graph into parts of nearly equal weight with few edges between them. Deterministic.
 * Bisection cuts by the `coordinates`, x, y, z of each vertex, and without them by the graph's levels.
 */
export function partitionWeighted(
  graph: WeightedGraph,
  parts: number,
  partitioner: Partitioner,
  coordinates?: Float64Array,
): Partition {
  const { vertexWeight } = graph;
  if (!Number.isInteger(parts) || parts < 1 || parts > vertexWeight.length)
    throw new RangeError(`Cannot split ${vertexWeight.length} vertices into ${parts} parts.`);

  // 0.4% for two parts, 2.4% for 64: the smaller the parts, the more a tight balance costs in cut.
  const tolerance = Math.min(0.004 * Math.log2(parts), 0.024);
  const by = (used: Partitioner, split: () => Int32Array): Partition => {
    const part = parts === 1 ? new Int32Array(vertexWeight.length) : split();
    repairParts(part, vertexWeight, parts, tolerance);
    return { part, partitioner: used };
  };
  const bisection = (): Partition =>
    by('bisection', () =>
      coordinates
        ? bisectCoordinates(coordinates, parts, vertexWeight)
        : sliceOrder(breadthFirstOrder(graph), parts, vertexWeight),
    );
  if (partitioner === 'bisection') return bisection();
  if (!isMetisBuilt()) return { ...bisection(), notice: notBuiltNotice };
  try {
    return by('metis', () => metisPartition(graph, parts, tolerance / 2));
  } catch (error) {
    if (!(error instanceof MetisError)) throw error;
    return { ...bisection(), notice: `${error.message}, so bisection is used instead.` };
  }
}

/** The same for a graph without weights, whose vertices are first gathered into clusters if they are many. */
export function partitionGraph(graph: Graph, parts: number, partitioner: Partitioner): Partition {
  const clusters = growClusters(graph, clusterSize(vertexCount(graph), parts));
  const { part, ...method } = partitionWeighted(contract(graph, clusters), parts, partitioner);
  return { part: clusters.clusterOf.map((cluster) => part[cluster]), ...method };
}
