import type { Range } from '../../support/ranges.js';

export type Triple = readonly [number, number, number];

/** A structured hexahedral block. Its directions i, j, k must be right-handed. */
export interface Block {
  /**
   * Eight different labels, with i running fastest and k slowest, so bit d of a corner's index
   * tells which end of direction d it is at. Blocks join where they have labels in common.
   */
  readonly corners: readonly number[];
  readonly cells: Triple;
  /** The zone that its cells belong to. */
  readonly zone?: string;
  /** Writes the x, y, z of node (i, j, k) to `points[at]` and after. */
  readonly placeNode: (points: Float64Array, at: number, i: number, j: number, k: number) => void;
}

/** The low (0) or high (1) end of one direction of a block. */
export interface BlockSide {
  readonly block: number;
  readonly direction: number;
  readonly end: number;
}

/**
 * A corner, an edge, a side or the inside of a block. Its frame depends on corner labels alone,
 * so all the blocks that share it walk it in the same order, however each is turned.
 */
export interface BlockPart {
  /** Its corner labels in the order of its frame: the same for every block that shares it. */
  readonly name: string;
  /** The index of its corner with the lowest label. */
  readonly origin: number;
  /** The directions that it spans, ordered by the label that each leads to from the origin. */
  readonly directions: readonly number[];
}

export const DIRECTIONS: Triple = [0, 1, 2];
export const CORNERS: readonly number[] = [0, 1, 2, 3, 4, 5, 6, 7];

/** Which end of `direction` a corner is at: 0 or 1. */
export function endOf(corner: number, direction: number): number {
  return (corner >> direction) & 1;
}

export function perDirection(value: (direction: number) => number): Triple {
  return [value(0), value(1), value(2)];
}

export function product(counts: readonly number[]): number {
  return counts.reduce((total, count) => total * count, 1);
}

/** The corners reached from `start` along any of `directions`, the first running fastest. */
function cornersFrom(start: number, directions: readonly number[]): number[] {
  const reached = [start];
  for (const direction of directions) {
    reached.push(...reached.map((corner) => corner ^ (1 << direction)));
  }
  return reached;
}

function findPart({ corners }: Block, start: number, spanned: readonly number[]): BlockPart {
  const [origin] = cornersFrom(start, spanned).sort((a, b) => corners[a] - corners[b]);
  const labelAlong = (direction: number): number => corners[origin ^ (1 << direction)];
  const directions = spanned.toSorted((a, b) => labelAlong(a) - labelAlong(b));
  const labels = cornersFrom(origin, directions).map((corner) => corners[corner]);
  return { name: labels.join(' '), origin, directions };
}

export function findSide(block: Block, direction: number, end: number): BlockPart {
  const spanned = DIRECTIONS.filter((other) => other !== direction);
  return findPart(block, end << direction, spanned);
}

export function allSides(blocks: readonly Block[]): BlockSide[] {
  return blocks.flatMap((_, block) =>
    DIRECTIONS.flatMap((direction) => [0, 1].map((end) => ({ block, direction, end }))),
  );
}

/** The 8 corners, 12 edges, 6 sides and the inside, which between them hold each node once. */
export function findParts(block: Block): BlockPart[] {
  // A part is a box from a low corner to a high one.
  return CORNERS.flatMap((low) =>
    CORNERS.filter((high) => (high & low) === low).map((high) => {
      const spanned = DIRECTIONS.filter((d) => endOf(low, d) !== endOf(high, d));
      return findPart(block, low, spanned);
    }),
  );
}

/** The numbers `first + column × steps[0] + row × steps[1]` along a side, in the frame that all blocks give it. */
export interface SideWalk {
  readonly first: number;
  readonly steps: readonly number[];
}

/** That of the cells, or the nodes, along a side, if (i, j, k) has the number `first + (i, j, k)·strides`. */
export function walkSide(
  block: Block,
  side: BlockSide,
  kind: 'cells' | 'nodes',
  first: number,
  strides: Triple,
): SideWalk {
  const { origin, directions } = findSide(block, side.direction, side.end);
  for (const d of DIRECTIONS)
    first += endOf(origin, d) * (block.cells[d] - Number(kind === 'cells')) * strides[d];
  return { first, steps: directions.map((d) => (endOf(origin, d) ? -1 : 1) * strides[d]) };
}

/** Where a range of cells in each direction lies among the columns and the rows of a side. */
export function rangesOnSide(
  block: Block,
  side: BlockSide,
  rangeAlong: (direction: number) => Range,
): Range[] {
  const { origin, directions } = findSide(block, side.direction, side.end);
  return directions.map((d) => {
    const { start, end } = rangeAlong(d);
    return endOf(origin, d)
      ? { start: block.cells[d] - end, end: block.cells[d] - start }
      : { start, end };
  });
}

/** How far apart the items of a grid with these counts are numbered in each direction. */
export const stridesOf = (counts: readonly number[]): Triple => [
  1,
  counts[0],
  counts[0] * counts[1],
];
