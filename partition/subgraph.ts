import type { Graph } from './graph.js';
import { breadthFirstOrder, moveToEnd } from './ordering.js';

/** Where each vertex of a partitioned graph has gone. */
export interface Placement {
  readonly rankOf: Int32Array;
  /** Its place in its rank's list of vertices. */
  readonly placeOf: Int32Array;
}

/** One rank's vertices, numbered by their places, and the edges between them. It has no loops. */
export interface Subgraph extends Graph {
  /** For each rank that it touches, the vertices with an edge to that rank. */
  readonly borders: ReadonlyMap<number, ReadonlySet<number>>;
  /** Its own edges, and those that the partition cuts. */
  readonly edgeCount: number;
}

/** `vertices` is one rank's list. `newArray` gives zeroed room for `start` and `adjacent`. */
export function cutSubgraph(
  { start: wholeStart, adjacent: wholeAdjacent }: Graph,
  { rankOf, placeOf }: Placement,
  vertices: Int32Array,
  newArray = (length: number): Int32Array => new Int32Array(length),
): Subgraph {
  let room = 0;
  for (let place = 0; place < vertices.length; place++) {
    room += wholeStart[vertices[place] + 1] - wholeStart[vertices[place]];
  }
  const start = newArray(vertices.length + 1);
  const adjacent = newArray(room);

  const rank = rankOf[vertices[0]];
  const borders = new Map<number, Set<number>>();
  let cutEdges = 0;
  let filled = 0;
  for (let place = 0; place < vertices.length; place++) {
    const v = vertices[place];
    for (let e = wholeStart[v]; e < wholeStart[v + 1]; e++) {
      const other = wholeAdjacent[e];
      if (other === v) continue;
      if (rankOf[other] === rank) {
        adjacent[filled++] = placeOf[other];
        continue;
      }
      borders.set(rankOf[other], (borders.get(rankOf[other]) ?? new Set<number>()).add(place));
      cutEdges++;
    }
    start[place + 1] = filled;
  }
  // An edge inside the rank was met from both ends.
  return { start, adjacent, borders, edgeCount: filled / 2 + cutEdges };
}

/**
 * The order in which a rank keeps its vertices, `order[new] = place`. Level by level, neighbours
 * stay close in memory and consecutive vertices seldom touch. The borders come last.
 */
export function localOrder(subgraph: Subgraph): Int32Array {
  const order = breadthFirstOrder(subgraph);
  moveToEnd(order, [...subgraph.borders.values()]);
  return order;
}
