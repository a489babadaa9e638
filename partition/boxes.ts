import { ALONE, runningTotals, splitEvenly, type Crew, type Range } from '../src/support/crew.js';
import { sharedArray } from '../src/support/shared-array.js';
import type { Clusters } from './clusters.js';
import type { Grid } from './graph.js';

/** A grid's boxes at one height. Together they hold a run of vertices. */
interface Layer {
  readonly grid: Grid;
  /** The boxes' ranges of i, and of j. */
  readonly columns: readonly Range[];
  readonly rows: readonly Range[];
  readonly depth: number;
}

/** Cuts grids into boxes of about `size` vertices, without a look at their edges. */
export function boxClusters(grids: readonly Grid[], size: number, crew: Crew = ALONE): Clusters {
  const layers = grids.flatMap((grid): Layer[] => {
    const [columns, rows, heights] = cutsOf(grid, size);
    return heights.map(({ start, end }) => ({ grid, columns, rows, depth: end - start }));
  });
  const firstVertex = runningTotals(layers.map(({ grid, depth }) => grid[0] * grid[1] * depth));
  const firstBox = runningTotals(layers.map(({ columns, rows }) => columns.length * rows.length));
  const clusters = crew.share(() => ({
    clusterOf: sharedArray(Int32Array, firstVertex[layers.length]),
    members: sharedArray(Int32Array, firstVertex[layers.length]),
    start: sharedArray(Int32Array, firstBox[layers.length] + 1),
  }));
  crew.divide(layers, (layer, k) => {
    let [box, filled] = [firstBox[k], firstVertex[k]];
    for (const row of layer.rows) {
      for (const column of layer.columns) {
        filled = fillBox(clusters, box, filled, layer, firstVertex[k], column, row);
        clusters.start[++box] = filled;
      }
    }
  });
  return clusters;
}

/** The boxes' ranges in each direction. They are cubes, as far as a thin grid allows. */
function cutsOf(grid: Grid, size: number): Range[][] {
  const cuts: Range[][] = [];
  let rest = size;
  const thinnestFirst = [0, 1, 2].sort((a, b) => grid[a] - grid[b]);
  thinnestFirst.forEach((direction, done) => {
    const count = grid[direction];
    const side = Math.max(1, rest ** (1 / (3 - done)));
    cuts[direction] = splitEvenly(count, Math.max(1, Math.round(count / side)));
    rest /= count / cuts[direction].length;
  });
  return cuts;
}

/** Lists a box's vertices from `filled` on, and returns where they end. */
function fillBox(
  { clusterOf, members }: Clusters,
  box: number,
  filled: number,
  { grid, depth }: Layer,
  firstVertex: number,
  column: Range,
  row: Range,
): number {
  for (let k = 0; k < depth; k++) {
    for (let j = row.start; j < row.end; j++) {
      const line = firstVertex + grid[0] * (j + grid[1] * k);
      for (let v = line + column.start; v < line + column.end; v++) {
        clusterOf[v] = box;
        members[filled++] = v;
      }
    }
  }
  return filled;
}
