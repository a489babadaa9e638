import { vertexCount, type Graph } from './graph.js';

/**
 * A Cuthill-McKee-like order, `order[new] = old`, that keeps neighbours close in memory.
 * Each component is listed level by level from one of its far ends, where levels are narrowest.
 * Edges that lead past the last vertex, as into a halo, are passed over.
 */
export function breadthFirstOrder(graph: Graph): Int32Array {
  const vertices = vertexCount(graph);
  const order = new Int32Array(vertices);
  const levels = new Int32Array(vertices);

  let [placed, deepest] = [0, 0];
  for (let v = 0; v < vertices; v++) {
    if (levels[v] > 0) continue;
    const end = sweep(order, placed, graph, v, levels, deepest);
    const farthest = order[end - 1];
    for (let k = placed; k < end; k++) levels[order[k]] = 0;
    placed = sweep(order, placed, graph, farthest, levels, deepest);
    deepest = levels[order[end - 1]];
  }
  if (runsAlongLines(graph)) sortWithinLevels(order, levels, deepest);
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
function sortWithinLevels(order: Int32Array, levels: Int32Array, deepest: number): void {
  const next = new Int32Array(deepest + 1);
  for (let v = 0; v < order.length; v++) next[levels[v]]++;
  for (let k = 1; k < next.length; k++) next[k] += next[k - 1];
  for (let v = 0; v < order.length; v++) order[next[levels[v] - 1]++] = v;
}

/**
 * Lists the component of `root` in `order` from `first` on, and returns where it ends. Its `levels`
 * go from 0 to those that follow `deepest`.
 */
function sweep(
  order: Int32Array,
  first: number,
  { start, adjacent }: Graph,
  root: number,
  levels: Int32Array,
  deepest: number,
): number {
  levels[root] = deepest + 1;
  let end = first;
  order[end++] = root;
  for (let next = first; next < end; next++) {
    const v = order[next];
    const level = levels[v] + 1;
    for (let e = start[v], last = start[v + 1]; e < last; e++) {
      const neighbour = adjacent[e];
      if (neighbour >= levels.length || levels[neighbour] > 0) continue;
      levels[neighbour] = level;
      order[end++] = neighbour;
    }
  }
  return end;
}

/**
 * Moves the vertices of `groups` to the end, group by group, and otherwise keeps the order. One in
 * several goes with the last. Those on a cut belong there: a neighbour's halo is then packed from
 * few stretches of memory, and sweeps reach the cut last.
 */
export function moveToEnd(order: Int32Array, groups: readonly Iterable<number>[]): void {
  const groupOf = new Uint16Array(order.length);
  groups.forEach((group, k) => {
    for (const vertex of group) groupOf[vertex] = k + 1;
  });
  const moved = groups.map((): number[] => []);
  let kept = 0;
  for (let k = 0; k < order.length; k++) {
    const vertex = order[k];
    if (groupOf[vertex]) moved[groupOf[vertex] - 1].push(vertex);
    else order[kept++] = vertex;
  }
  for (const vertices of moved) {
    order.set(vertices, kept);
    kept += vertices.length;
  }
}
