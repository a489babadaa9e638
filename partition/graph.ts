/**
 * An undirected graph in compressed rows: the neighbours of v are `adjacent[start[v]]` up to, but
 * not including, `adjacent[start[v + 1]]`. Every edge is listed from both ends. Repeated edges and
 * self loops are allowed, since periodic and polyhedral meshes have them.
 */
export interface Graph {
  start: Int32Array;
  adjacent: Int32Array;
}

/** A graph as METIS needs it: no repeated edge, no self loop, and positive weights. */
export interface WeightedGraph extends Graph {
  vertexWeight: Int32Array;
  /** One for each entry of `adjacent`. */
  edgeWeight: Int32Array;
}

export function vertexCount(graph: Graph): number {
  return graph.start.length - 1;
}

/** The counts along i, j and k of a run of vertices that form a grid, with i running fastest. */
export type Grid = readonly number[];
