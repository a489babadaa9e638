import type { Grid } from '../../../partition/graph.js';
import { chunksOf, runningTotals, type Crew, type Range } from '../../support/crew.js';
import { InputError } from '../../support/errors.js';
import { sharedArray } from '../../support/shared-array.js';
import { endOf, findParts, nodeStrides, perDirection, product } from './block.js';
import type { Block, BlockPart } from './block.js';

/** The points strictly inside a part, numbered in a run in the order of the part's frame. */
interface PointRun {
  readonly first: number;
  readonly counts: readonly number[];
  /** The first block to have the part decides where its points are. */
  readonly placedBy: Block;
}

/** Tasks that cover the rows of a grid in each block, where a row runs along i. */
export function rowChunks(grids: readonly Grid[]): { block: number; rows: Range }[] {
  return grids.flatMap(([countI, countJ, countK], block) =>
    chunksOf(countJ * countK, countI).map((rows) => ({ block, rows })),
  );
}

/** The points of a set of blocks, with one point for all the nodes that coincide. */
export class BlockPoints {
  readonly coordinates: Float64Array;
  /** For each block, the point at each of its nodes. */
  readonly pointAtNode: readonly Int32Array[];
  private readonly runs = new Map<string, PointRun>();

  constructor(blocks: readonly Block[], crew: Crew) {
    let pointCount = 0;
    for (const block of blocks) {
      for (const { name, directions } of findParts(block)) {
        const counts = directions.map((direction) => block.cells[direction] - 1);
        const known = this.runs.get(name);
        if (!known) {
          this.runs.set(name, { first: pointCount, counts, placedBy: block });
          pointCount += product(counts);
        } else if (counts.some((count, index) => count !== known.counts[index])) {
          throw new InputError(
            `Blocks ${blocks.indexOf(known.placedBy)} and ${blocks.indexOf(block)} share the ` +
              `corners ${name} but divide them differently. Give both the same cell count there.`,
          );
        }
      }
    }

    const grids = blocks.map(({ cells }) => cells.map((count) => count + 1));
    const firstNode = runningTotals(grids.map(product));
    this.coordinates = crew.share(() => sharedArray(Float64Array, 3 * pointCount));
    const nodes = crew.share(() => sharedArray(Int32Array, firstNode[blocks.length]));
    this.pointAtNode = blocks.map((_, block) =>
      nodes.subarray(firstNode[block], firstNode[block + 1]),
    );
    crew.divide(rowChunks(grids), ({ block, rows }) => {
      for (const part of findParts(blocks[block])) {
        this.placePart(this.pointAtNode[block], blocks[block], part, rows);
      }
    });
  }

  private placePart(pointAtNode: Int32Array, block: Block, part: BlockPart, rows: Range): void {
    const { coordinates } = this;
    const { cells, placeNode } = block;
    const { first, counts, placedBy } = this.runs.get(part.name)!;

    const spans = (direction: number): boolean => part.directions.includes(direction);
    const low = perDirection((d) => (spans(d) ? 1 : endOf(part.origin, d) * cells[d]));
    const high = perDirection((d) => (spans(d) ? cells[d] - 1 : low[d]));

    // Node (i, j, k) has the point `offset + i steps[0] + j steps[1] + k steps[2]`.
    const steps = [0, 0, 0];
    let offset = first;
    part.directions.forEach((direction, index) => {
      const stride = product(counts.slice(0, index));
      const reversed = endOf(part.origin, direction) === 1;
      steps[direction] = reversed ? -stride : stride;
      offset -= steps[direction] * (reversed ? high[direction] : low[direction]);
    });

    const [, rowStride] = nodeStrides(block);
    const layerRows = cells[1] + 1;
    const end = Math.min(rows.end, high[1] + high[2] * layerRows + 1);
    for (let row = Math.max(rows.start, low[1] + low[2] * layerRows); row < end; row++) {
      const j = row % layerRows;
      if (j < low[1] || j > high[1]) continue;
      const k = Math.floor(row / layerRows);
      const rowPoint = offset + j * steps[1] + k * steps[2];
      for (let i = low[0]; i <= high[0]; i++) {
        const point = rowPoint + i * steps[0];
        pointAtNode[row * rowStride + i] = point;
        if (placedBy === block) placeNode(coordinates, 3 * point, i, j, k);
      }
    }
  }
}
