import { FEWEST_IN_PART } from '../../../partition/clusters.js';
import { graphOfEdges, type WeightedGraph } from '../../../partition/graph.js';
import { countBelow } from '../../support/bisect.js';
import { runningTotals, splitEvenly, type Range } from '../../support/ranges.js';
import type { BlockLayout } from './block-layout.js';
import {
  product,
  stridesOf,
  walkSide,
  findSide,
  rangesOnSide,
  DIRECTIONS,
  type Block,
  type SideWalk,
  type BlockSide,
  type Triple,
} from './block.js';

/** With fewer, METIS balances two parts only by a longer cut. */
const FEWEST_BOXES = 4000;
/** METIS adds weights up in 32 bits. */
const MOST_WEIGHT = 2 ** 29;

/** Some of a block's cells: a range of them in each direction. */
export interface Box {
  readonly block: number;
  readonly ranges: readonly Range[];
}

const lengthOf = ({ start, end }: Range): number => end - start;

/** Cuts blocks into boxes that are as near to cubes as may be, which stand for the cells in a partition. */
export class Boxes {
  /** For each block and direction, the boxes' ranges. */
  private readonly cuts: readonly (readonly Range[][])[];
  private readonly firstBox: Int32Array;

  /** They are small enough to make so many `parts`. */
  constructor(
    private readonly blocks: readonly Block[],
    private readonly layout: BlockLayout,
    parts: number,
  ) {
    const wanted = parts === 1 ? 1 : Math.max(FEWEST_BOXES, FEWEST_IN_PART * parts);
    this.cuts = blocks.map(({ cells }) => cutsOf(cells, layout.cellCount / wanted));
    this.firstBox = runningTotals(
      this.cuts.map((cuts) => product(cuts.map(({ length }) => length))),
    );
  }

  get count(): number {
    return this.firstBox[this.blocks.length];
  }

  /** Visits the boxes in their order: block by block, with i running fastest. */
  forEach(visit: (box: Box, number: number) => void): void {
    let number = 0;
    this.cuts.forEach(([alongI, alongJ, alongK], block) => {
      for (const k of alongK)
        for (const j of alongJ)
          for (const i of alongI) visit({ block, ranges: [i, j, k] }, number++);
    });
  }

  /** The box that holds a cell of the whole mesh. */
  of(cell: number): number {
    const block = countBelow(this.layout.firstCell, cell + 1) - 1;
    const { cells } = this.blocks[block];
    let [box, stride, rest] = [this.firstBox[block], 1, cell - this.layout.firstCell[block]];
    for (let d = 0; d < 3; d++) {
      const { length } = this.cuts[block][d];
      box += stride * (Math.ceil((((rest % cells[d]) + 1) * length) / cells[d]) - 1);
      stride *= length;
      rest = Math.floor(rest / cells[d]);
    }
    return box;
  }

  /** Its weights are in proportion to the cells in a box, and to the faces between two. */
  graph(): WeightedGraph {
    const { blocks, layout } = this;
    const weigh = (count: number): number =>
      Math.ceil(count / Math.ceil(layout.cellCount / MOST_WEIGHT));
    const sizes = new Int32Array(this.count);
    const [first, second, weights]: number[][] = [[], [], []];
    const join = (box: number, other: number, faces: number): void => {
      first.push(box);
      second.push(other);
      weights.push(weigh(faces));
    };
    const strides = this.cuts.map((cuts) => stridesOf(cuts.map(({ length }) => length)));
    this.forEach(({ block, ranges }, box) => {
      const cells = product(ranges.map(lengthOf));
      sizes[box] = weigh(cells);
      ranges.forEach(
        (range, d) =>
          range.start > 0 && join(box - strides[block][d], box, cells / lengthOf(range)),
      );
    });
    for (const { side, across } of layout.sheets) {
      if (!across) continue;
      const [own, other] = [side, across].map((one) =>
        walkSide(
          blocks[one.block],
          one,
          'cells',
          layout.firstCell[one.block],
          stridesOf(blocks[one.block].cells),
        ),
      );
      const [columns, rows] = this.overlay([side, across]);
      for (const row of rows) {
        for (const column of columns) {
          const boxAt = ({ first, steps }: SideWalk): number =>
            this.of(first + column.start * steps[0] + row.start * steps[1]);
          join(boxAt(own), boxAt(other), lengthOf(column) * lengthOf(row));
        }
      }
    }
    return graphOfEdges(sizes, [{ first, second, weights }]);
  }

  /** x, y, z of the point halfway between each box's first and last corner. */
  centres(): Float64Array {
    const [centres, corner] = [new Float64Array(3 * this.count), new Float64Array(3)];
    this.forEach(({ block, ranges: [i, j, k] }, box) => {
      for (const end of ['start', 'end'] as const) {
        this.blocks[block].placeNode(corner, 0, i[end], j[end], k[end]);
        corner.forEach((part, axis) => (centres[3 * box + axis] += part / 2));
      }
    });
    return centres;
  }

  /** The ranges of columns, and of rows, in which neither of two joined sides passes to another box. */
  private overlay(sides: readonly BlockSide[]): Range[][] {
    return [0, 1].map((axis) => {
      const edges = sides.flatMap((side) => {
        const block = this.blocks[side.block];
        const direction = findSide(block, side.direction, side.end).directions[axis];
        return this.cuts[side.block][direction].flatMap((range) =>
          Object.values(rangesOnSide(block, side, () => range)[axis]),
        );
      });
      const sorted = [...new Set<number>(edges)].sort((a, b) => a - b);
      return sorted.slice(1).map((end, k) => ({ start: sorted[k], end }));
    });
  }
}

/** The ranges in each direction, for boxes of about `size` cells. */
function cutsOf(cells: Triple, size: number): Range[][] {
  const cuts: Range[][] = [];
  DIRECTIONS.toSorted((a, b) => cells[a] - cells[b]).forEach((direction, done) => {
    const side = Math.max(1, size ** (1 / (3 - done)));
    cuts[direction] = splitEvenly(
      cells[direction],
      Math.max(1, Math.round(cells[direction] / side)),
    );
    size /= cells[direction] / cuts[direction].length;
  });
  return cuts;
}
