import { ALONE, type Crew } from '../src/support/crew.js';
import { sharedArray, sharedJoin } from '../src/support/shared-array.js';
import { bisectCoordinates, sliceOrder } from './bisection.js';
import { clusteredMetis } from './clustered-metis.js';
import { vertexCount, type Graph, type Grid } from './graph.js';
import { isMetisBuilt, MetisError } from './metis.js';
import { breadthFirstOrder } from './ordering.js';

export type Partitioner = 'metis' | 'bisection';

export interface PartitionOptions {
  partitioner: Partitioner;
  /** x, y, z of each vertex. Called only for bisection, which otherwise slices the graph's levels. */
  coordinates?: () => Float64Array;
  /** Those that the vertices form, one after another, if they do. */
  grids?: readonly Grid[];
  /** Shares the work, if the graph is in shared arrays. The result does not depend on it. */
  crew?: Crew;
}

export interface Partition {
  /** The part of each vertex, in a shared array. No part is empty. */
  part: Int32Array;
  /** The one really used. */
  partitioner: Partitioner;
  /** For the user, when bisection stood in for METIS: why, and what to do about it. */
  notice?: string;
}

const notBuiltNotice =
  'METIS is not built, so bisection is used instead. To get it, run "npm run build:metis" in a ' +
  'checkout of Haloflow, with METIS_SOURCE naming a METIS 5.1.0 folder or tarball.';

/** Splits a graph into parts of nearly equal size with few edges between them. Deterministic. */
export function partitionGraph(graph: Graph, parts: number, options: PartitionOptions): Partition {
  const vertices = vertexCount(graph);
  if (!Number.isInteger(parts) || parts < 1 || parts > vertices) {
    throw new RangeError(`Cannot split ${vertices} vertices into ${parts} parts.`);
  }

  const { crew = ALONE } = options;
  const bisection = (): Partition => ({
    part: crew.share(() => sharedJoin([bisect(graph, parts, options.coordinates)])),
    partitioner: 'bisection',
  });
  if (options.partitioner === 'bisection') return bisection();
  if (!isMetisBuilt()) return { ...bisection(), notice: notBuiltNotice };

  try {
    const part =
      parts === 1
        ? crew.share(() => sharedArray(Int32Array, vertices))
        : clusteredMetis(graph, parts, crew, options.grids);
    return { part, partitioner: 'metis' };
  } catch (error) {
    if (!(error instanceof MetisError)) throw error;
    return { ...bisection(), notice: `${error.message}, so bisection is used instead.` };
  }
}

function bisect(graph: Graph, parts: number, coordinates?: () => Float64Array): Int32Array {
  if (parts === 1) return new Int32Array(vertexCount(graph));
  if (coordinates) return bisectCoordinates(coordinates(), parts);
  return sliceOrder(breadthFirstOrder(graph), parts);
}
