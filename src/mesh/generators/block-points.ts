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

/** The points of a set of blocks, with one point for all the nodes that coincide. */
export class BlockPoints {
  readonly coordinates: Float64Array;
  private readonly runs = new Map<string, PointRun>();

  constructor(blocks: readonly Block[]) {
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
    this.coordinates = sharedArray(Float64Array, 3 * pointCount);
  }

  /** Fills in the block's coordinates, and returns the point at each of its nodes. */
  place(block: Block): Int32Array {
    const pointAtNode = new Int32Array(product(block.cells.map((count) => count + 1)));
    for (const part of findParts(block)) this.placePart(pointAtNode, block, part);
    return pointAtNode;
  }

  private placePart(pointAtNode: Int32Array, block: Block, part: BlockPart): void {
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

    const [, rowStride, layerStride] = nodeStrides(block);
    for (let k = low[2]; k <= high[2]; k++) {
      for (let j = low[1]; j <= high[1]; j++) {
        const rowPoint = offset + j * steps[1] + k * steps[2];
        const rowNode = j * rowStride + k * layerStride;
        for (let i = low[0]; i <= high[0]; i++) {
          const point = rowPoint + i * steps[0];
          pointAtNode[rowNode + i] = point;
          if (placedBy === block) placeNode(coordinates, 3 * point, i, j, k);
        }
      }
    }
  }
}
