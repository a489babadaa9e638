import { InputError } from '../../support/errors.js';
import {
  findParts,
  perDirection,
  endOf,
  DIRECTIONS,
  product,
  type Block,
  type BlockPart,
} from './block.js';

/** The points strictly inside a part, numbered in a run in the order of the part's frame. */
interface PointRun {
  readonly first: number;
  readonly counts: readonly number[];
  /** The first block to have the part decides where its points are. */
  readonly placedBy: Block;
  readonly part: BlockPart;
}

/** In one part of a block, node (i, j, k) has the point `offset + (i, j, k)·steps`. */
interface PartNumbering {
  readonly run: PointRun;
  readonly offset: number;
  readonly steps: readonly number[];
}

/** 0 at the low end of a direction, 2 at the high end, and 1 between. */
const stageOf = (node: number, cells: number): number => (node === 0 ? 0 : node === cells ? 2 : 1);

/** Numbers the points of a set of blocks, with one point for all the nodes that coincide. It stores none. */
export class BlockPoints {
  count = 0;
  /** For each block, by the stages of a node in its three directions. */
  private readonly parts: PartNumbering[][];
  private readonly runs = new Map<string, PointRun>();

  constructor(private readonly blocks: readonly Block[]) {
    this.parts = blocks.map((block) => {
      const numberings: PartNumbering[] = [];
      for (const part of findParts(block)) {
        const [i, j, k] = perDirection((d) =>
          part.directions.includes(d) ? 1 : 2 * endOf(part.origin, d),
        );
        numberings[i + 3 * j + 9 * k] = numberPart(block, part, this.runOf(block, part));
      }
      return numberings;
    });
  }

  numberOf(block: number, i: number, j: number, k: number): number {
    const { offset, steps } = this.partAt(block, i, j, k);
    return offset + i * steps[0] + j * steps[1] + k * steps[2];
  }

  /** Writes a node's x, y and z. Every block that has its point gives the same bits. */
  place(points: Float64Array, at: number, block: number, i: number, j: number, k: number): void {
    const { first, counts, placedBy, part } = this.partAt(block, i, j, k).run;
    if (placedBy === this.blocks[block]) return placedBy.placeNode(points, at, i, j, k);
    const node = DIRECTIONS.map((d) => endOf(part.origin, d) * placedBy.cells[d]);
    let rest = this.numberOf(block, i, j, k) - first;
    part.directions.forEach((d, index) => {
      node[d] = Math.abs(node[d] - 1 - (rest % counts[index]));
      rest = Math.floor(rest / counts[index]);
    });
    placedBy.placeNode(points, at, node[0], node[1], node[2]);
  }

  private partAt(block: number, i: number, j: number, k: number): PartNumbering {
    const { cells } = this.blocks[block];
    return this.parts[block][
      stageOf(i, cells[0]) + 3 * stageOf(j, cells[1]) + 9 * stageOf(k, cells[2])
    ];
  }

  private runOf(block: Block, part: BlockPart): PointRun {
    const { blocks, runs } = this;
    const counts = part.directions.map((direction) => block.cells[direction] - 1);
    const run = runs.get(part.name) ?? { first: this.count, counts, placedBy: block, part };
    if (!runs.has(part.name)) this.count += product(counts);
    runs.set(part.name, run);
    if (counts.every((count, index) => count === run.counts[index])) return run;
    throw new InputError(
      `Blocks ${blocks.indexOf(run.placedBy)} and ${blocks.indexOf(block)} share the ` +
        `corners ${part.name} but divide them differently. Give both the same cell count there.`,
    );
  }
}

function numberPart(
  { cells }: Block,
  { origin, directions }: BlockPart,
  run: PointRun,
): PartNumbering {
  const steps = [0, 0, 0];
  let offset = run.first;
  directions.forEach((direction, index) => {
    const isReversed = endOf(origin, direction) === 1;
    steps[direction] = (isReversed ? -1 : 1) * product(run.counts.slice(0, index));
    offset -= steps[direction] * (isReversed ? cells[direction] - 1 : 1);
  });
  return { run, offset, steps };
}
