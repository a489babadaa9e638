import type { Graph } from './graph.js';

/** The number of edges between different parts. A repeated edge counts each time. */
export function edgeCut({ start, adjacent }: Graph, part: Int32Array): number {
  let ends = 0;
  for (let v = 0; v < part.length; v++) {
    for (let e = start[v]; e < start[v + 1]; e++) {
      if (part[adjacent[e]] !== part[v]) ends++;
    }
  }
  return ends / 2;
}

/** The number of vertices in each part. */
export function partSizes(part: Int32Array, parts: number): Int32Array {
  const sizes = new Int32Array(parts);
  for (let v = 0; v < part.length; v++) sizes[part[v]]++;
  return sizes;
}

/** How far the largest part exceeds the mean: 0 is perfect, 0.01 is one percent. */
export function imbalance(part: Int32Array, parts: number): number {
  const largest = partSizes(part, parts).reduce((a, b) => Math.max(a, b));
  return (largest * parts) / part.length - 1;
}
