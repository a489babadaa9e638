import { vertexCount, type Graph } from './graph.js';

/**
 * A Cuthill-McKee-like order, `order[new] = old`, that keeps neighbours close in memory.
 * Each component is listed level by level from one of its far ends, where levels are narrowest.
 */
export function breadthFirstOrder(graph: Graph): Int32Array {
  const vertices = vertexCount(graph);
  const order = new Int32Array(vertices);
  const visits = new Uint8Array(vertices);

  let placed = 0;
  for (let v = 0; v < vertices; v++) {
    if (visits[v] > 0) continue;
    const end = sweep(order, placed, graph, v, visits);
    const farthest = order[end - 1];
    placed = sweep(order, placed, graph, farthest, visits);
  }
  return order;
}

/** Lists the component of `root` in `order` from `first` on, and returns where it ends. */
function sweep(
  order: Int32Array,
  first: number,
  { start, adjacent }: Graph,
  root: number,
  visits: Uint8Array,
): number {
  const visit = ++visits[root];
  let end = first;
  order[end++] = root;
  for (let next = first; next < end; next++) {
    const v = order[next];
    for (let e = start[v], last = start[v + 1]; e < last; e++) {
      const neighbour = adjacent[e];
      if (visits[neighbour] === visit) continue;
      visits[neighbour] = visit;
      order[end++] = neighbour;
    }
  }
  return end;
}
