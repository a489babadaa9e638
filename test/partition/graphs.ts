import fc from 'fast-check';

export const seeded = { seed: 2718, numRuns: 200 };

export const range = (length) => Array.from({ length }, (_, i) => i);

export function graphFromEdges(vertices, edges) {
  const rows = range(vertices).map(() => []);
  for (const [a, b] of edges) {
    rows[a].push(b);
    rows[b].push(a);
  }
  const start = new Int32Array(vertices + 1);
  rows.forEach((row, v) => (start[v + 1] = start[v] + row.length));
  return { start, adjacent: Int32Array.from(rows.flat()) };
}

export const neighbours = ({ start, adjacent }, v) => [...adjacent.slice(start[v], start[v + 1])];

/** A box of nx by ny by nz points at unit spacing, each joined to its nearest. */
export function grid(nx, ny, nz) {
  const vertices = nx * ny * nz;
  const points = range(vertices).map((v) => [
    v % nx,
    Math.floor(v / nx) % ny,
    Math.floor(v / (nx * ny)),
  ]);
  const edges = [];
  points.forEach(([x, y, z], v) => {
    if (x > 0) edges.push([v - 1, v]);
    if (y > 0) edges.push([v - nx, v]);
    if (z > 0) edges.push([v - nx * ny, v]);
  });
  const coordinates = () => Float64Array.from(points.flat());
  return { graph: graphFromEdges(vertices, edges), vertices, edges, coordinates };
}

/** Sparse enough to be disconnected as a rule, with self loops and repeated edges. */
export const anyGraph = fc.integer({ min: 1, max: 80 }).chain((vertices) => {
  const vertex = fc.nat(vertices - 1);
  return fc
    .array(fc.tuple(vertex, vertex), { maxLength: 3 * vertices, size: 'max' })
    .map((edges) => ({ graph: graphFromEdges(vertices, edges), vertices, edges }));
});

export const anyGraphAndParts = anyGraph.chain((sample) =>
  fc.integer({ min: 1, max: sample.vertices }).map((parts) => ({ ...sample, parts })),
);
