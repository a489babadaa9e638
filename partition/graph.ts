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

/** Edge k joins `first[k]` and `second[k]`. Without weights, each counts 1. */
export interface Edges {
  readonly first: ArrayLike<number>;
  readonly second: ArrayLike<number>;
  readonly weights?: ArrayLike<number>;
}

/** Repeated edges become one, with the sum of their weights, and loops are left out. */
export function graphOfEdges(vertexWeight: Int32Array, lists: readonly Edges[]): WeightedGraph {
  const vertices = vertexWeight.length;
  const start = new Int32Array(vertices + 1);
  for (const { first, second } of lists) {
    for (let k = 0; k < first.length; k++) {
      if (first[k] === second[k]) continue;
      start[first[k] + 1]++;
      start[second[k] + 1]++;
    }
  }
  for (let v = 0; v < vertices; v++) start[v + 1] += start[v];
  const [adjacent, edgeWeight] = [0, 1].map(() => new Int32Array(start[vertices]));
  const next = start.slice();
  for (const { first, second, weights } of lists) {
    for (let k = 0; k < first.length; k++) {
      const a = first[k];
      const b = second[k];
      if (a === b) continue;
      edgeWeight[next[a]] = edgeWeight[next[b]] = weights ? weights[k] : 1;
      adjacent[next[a]++] = b;
      adjacent[next[b]++] = a;
    }
  }
  return withoutRepeats({ start, adjacent, vertexWeight, edgeWeight });
}

/** Works in place. */
function withoutRepeats(graph: WeightedGraph): WeightedGraph {
  const { start, adjacent, edgeWeight } = graph;
  const lastPlace = new Int32Array(vertexCount(graph)).fill(-1);
  let filled = 0;
  for (let v = 0, e = 0; v < lastPlace.length; v++) {
    const first = filled;
    for (; e < start[v + 1]; e++) {
      const other = adjacent[e];
      if (lastPlace[other] >= first) edgeWeight[lastPlace[other]] += edgeWeight[e];
      else {
        edgeWeight[(lastPlace[other] = filled)] = edgeWeight[e];
        adjacent[filled++] = other;
      }
    }
    start[v] = first;
  }
  start[lastPlace.length] = filled;
  return { ...graph, adjacent: adjacent.slice(0, filled), edgeWeight: edgeWeight.slice(0, filled) };
}

/** Each edge once. */
export function edgesOf({
  start,
  adjacent,
  edgeWeight,
}: Graph & Partial<WeightedGraph>): Record<keyof Edges, Int32Array> {
  const [first, second, weights] = [0, 1, 2].map(() => new Int32Array(adjacent.length >> 1));
  let count = 0;
  for (let v = 0; v + 1 < start.length; v++) {
    for (let e = start[v]; e < start[v + 1]; e++) {
      if (adjacent[e] <= v) continue;
      first[count] = v;
      second[count] = adjacent[e];
      weights[count++] = edgeWeight ? edgeWeight[e] : 1;
    }
  }
  return {
    first: first.subarray(0, count),
    second: second.subarray(0, count),
    weights: weights.subarray(0, count),
  };
}
