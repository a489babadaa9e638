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
  if (runsAlongLines(graph)) sortWithinLevels(order, graph);
  return order;
}

/** Whether most vertices touch their predecessor, as in a block-structured mesh. */
function runsAlongLines({ start, adjacent }: Graph): boolean {
  const vertices = start.length - 1;
  let touching = 0;
  for (let v = 1; v < vertices; v++) {
    for (let e = start[v]; e < start[v + 1]; e++) if (adjacent[e] === v - 1) touching++;
  }
  return touching >= 0.75 * vertices;
}

/** In such a graph, consecutive vertices of a level then have consecutive neighbours. */
function sortWithinLevels(order: Int32Array, { start, adjacent }: Graph): void {
  const level = new Int32Array(order.length);
  const next = new Int32Array(order.length + 1);
  for (let k = 0, deepest = 0; k < order.length; k++) {
    const v = order[k];
    deepest = level[v] ||= deepest + 1;
    next[deepest]++;
    for (let e = start[v]; e < start[v + 1]; e++) level[adjacent[e]] ||= deepest + 1;
  }
  for (let k = 1; k < next.length; k++) next[k] += next[k - 1];
  for (let v = 0; v < order.length; v++) order[next[level[v] - 1]++] = v;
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

/**
 * Moves the marked vertices to the end, and otherwise keeps the order. Those on a cut belong there:
 * a halo is then packed from one stretch of memory, and sweeps reach the cut last.
 */
export function moveToEnd(order: Int32Array, isMarked: Uint8Array): void {
  const marked: number[] = [];
  for (let k = 0; k < order.length; k++) {
    const vertex = order[k];
    if (isMarked[vertex]) marked.push(vertex);
    else order[k - marked.length] = vertex;
  }
  order.set(marked, order.length - marked.length);
}
