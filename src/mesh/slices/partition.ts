import { clusterSize, growClusters, type Clusters } from '../../../partition/clusters.js';
import { edgesOf, graphOfEdges } from '../../../partition/graph.js';
import {
  partitionWeighted,
  usesBisection,
  type Partition,
  type Partitioner,
} from '../../../partition/partition.js';
import { gatherObjects, broadcast } from '../../parallel/gather-objects.js';
import { countFrom } from '../../support/count-from.js';
import { sharedJoin } from '../../support/shared-array.js';
import type { Slices } from './slice.js';

/**
 * Gives each cell of this rank's slice its part. Each slice gathers its cells into clusters, and rank 0
 * divides the graph of those. Collective.
 */
export function partitionSlices(
  slices: Slices,
  parts: number,
  partitioner: Partitioner,
): Partition {
  const { comm, own, cells } = slices;
  if (parts === 1) {
    const alone = partitionWeighted(graphOfEdges(Int32Array.of(1), []), 1, partitioner);
    return { ...alone, part: new Int32Array(cells.end - cells.start) };
  }
  const { clusterOf, sizes } = clusterCells(slices, clusterSize(own.whole.cells, parts));
  const { before, total } = comm.prefixSum(sizes.length);
  for (let cell = 0; cell < clusterOf.length; cell++) clusterOf[cell] += before;
  const owners = new Int32Array(own.owner.length).map(
    (_, face) => clusterOf[own.owner[face] - cells.start],
  );
  const faces = {
    first: owners.subarray(0, own.neighbour.length),
    second: slices.atNeighbours(clusterOf),
  };
  const edges =
    own.slices > 1 && sizes.length > 0
      ? edgesOf(graphOfEdges(new Int32Array(total), [faces]))
      : faces;
  const corners = usesBisection(partitioner)
    ? sumCorners(slices, [owners, faces.second], total)
    : undefined;

  const all = gatherObjects(comm, { sizes, edges, corners });
  const { part, ...method } = broadcast(comm, () => {
    const graph = graphOfEdges(
      sharedJoin(all.map(({ sizes }) => sizes)),
      all.map(({ edges }) => edges),
    );
    const sums = corners?.map((_, at) =>
      all.reduce((sum, { corners }) => sum + (corners?.[at] ?? 0), 0),
    );
    const centres =
      sums &&
      new Float64Array(3 * total).map((_, at) => sums[at] / sums[3 * total + Math.floor(at / 3)]);
    return partitionWeighted(graph, parts, partitioner, centres);
  });
  return { part: clusterOf.map((cluster) => part[cluster]), ...method };
}

/** By the faces between a slice's own cells. */
function clusterCells(
  { own: { owner, neighbour }, cells: { start, end } }: Slices,
  size: number,
): Clusters {
  const sizes = new Int32Array(end - start).fill(1);
  if (size === 1) return { clusterOf: countFrom(0, sizes.length), sizes };
  const [first, second] = [new Int32Array(neighbour.length), new Int32Array(neighbour.length)];
  for (let face = 0; face < neighbour.length; face++) {
    if (neighbour[face] < start || neighbour[face] >= end) continue;
    first[face] = owner[face] - start;
    second[face] = neighbour[face] - start;
  }
  return growClusters(graphOfEdges(sizes, [{ first, second }]), size);
}

/** x, y, z of one corner of each face, summed for each cluster, and then the counts. Their mean is near enough its centre. */
function sumCorners(slices: Slices, sides: readonly Int32Array[], total: number): Float64Array {
  const { faceStart, facePoints, points, owner, dimensions } = slices.own;
  const corners = new Float64Array(3 * owner.length);
  slices.lookUp(
    corners,
    'points',
    Int32Array.from(owner, (_, face) => facePoints[faceStart[face]]),
    points,
  );
  const sums = new Float64Array(owner.length > 0 || slices.comm.rank === 0 ? 4 * total : 0);
  for (const clusters of sides) {
    clusters.forEach((cluster, face) => {
      for (let axis = 0; axis < dimensions; axis++)
        sums[3 * cluster + axis] += corners[3 * face + axis];
      sums[3 * total + cluster]++;
    });
  }
  return sums;
}
