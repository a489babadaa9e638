import { ALONE, runningTotals, type Crew, type Range } from '../src/support/crew.js';
import type { Groups } from '../src/support/grouping.js';
import { sharedArray, sharedJoin } from '../src/support/shared-array.js';
import { vertexCount, type Graph } from './graph.js';
import { findSlabs } from './slabs.js';

/** Groups of vertices, whose members come in no set order. */
export interface Clusters extends Groups {
  readonly clusterOf: Int32Array;
}

const untouched = -1;

/**
 * Gathers the vertices into connected clusters of about `size`, and always under twice that. No
 * cluster leaves its slab, a run of consecutive vertices, so slabs can be done side by side.
 */
export function growClusters(graph: Graph, size: number, crew: Crew = ALONE): Clusters {
  const vertices = vertexCount(graph);
  const slabs = findSlabs(graph, size, crew);
  const [clusterOf, members] = crew.share(() =>
    [0, 1].map(() => sharedArray(Int32Array, vertices)),
  );
  const starts = crew.divide(slabs, (slab) =>
    sharedJoin([growInSlab(clusterOf, members, graph, slab, size)]),
  );

  const first = runningTotals(starts.map(({ length }) => length));
  crew.divide(slabs, ({ start, end }, slab) => {
    for (let v = start; v < end; v++) clusterOf[v] += first[slab];
  });
  const start = crew.share(() => sharedJoin([...starts, [vertices]]));
  return { clusterOf, start, members };
}

/**
 * Numbers a slab's clusters from 0, and returns where each starts in `members`.
 *
 * A cluster grows breadth first, except that a vertex with two edges into it joins at once. That
 * fills every corner before the next layer begins, so a grid falls into boxes. Plain breadth-first
 * growth gives diamonds, whose jagged faces double the edge cut.
 */
function growInSlab(
  clusterOf: Int32Array,
  members: Int32Array,
  { start, adjacent }: Graph,
  { start: low, end: high }: Range,
  size: number,
): number[] {
  clusterOf.fill(untouched, low, high);
  const fringe = new Int32Array(high - low);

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
          if (neighbour < low || neighbour >= high) continue;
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

  const starts: number[] = [];
  for (let seed = low, filled = low; seed < high; seed++) {
    if (clusterOf[seed] >= 0) continue;
    starts.push(filled);
    filled = grow(starts.length - 1, seed, filled);
  }
  return starts;
}
