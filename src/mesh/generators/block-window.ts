import { sum } from 'd3-array';
import type { Range } from '../../support/ranges.js';
import { DIRECTIONS, stridesOf, product, endOf, type Triple, type Block } from './block.js';
import type { Box } from './boxes.js';

/** The part of one block that holds a rank's boxes, with a margin of one cell. It numbers their cells and nodes. */
export class BlockWindow {
  readonly ranges: readonly Range[];
  /** Entry `first + (i, j, k)·strides` holds a cell's or a node's number in the piece plus 1, or else 0. */
  readonly cellAt: Int32Array;
  readonly pointAt: Int32Array;
  readonly first: number;
  readonly strides: Triple;
  readonly cellCount: number;
  readonly nodeCount: number = 0;
  /** The faces between two of its own cells. */
  sharedFaces = 0;

  constructor(
    readonly index: number,
    readonly block: Block,
    boxes: readonly Box[],
  ) {
    this.ranges = DIRECTIONS.map((d) => ({
      start: Math.max(
        0,
        boxes.reduce((low, { ranges }) => Math.min(low, ranges[d].start), Infinity) - 1,
      ),
      end: Math.min(
        block.cells[d],
        boxes.reduce((high, { ranges }) => Math.max(high, ranges[d].end), 0) + 1,
      ),
    }));
    const sizes = this.ranges.map(({ start, end }) => end - start + 1);
    this.strides = stridesOf(sizes);
    this.first = -sum(this.ranges, ({ start }, d) => start * this.strides[d]);
    [this.cellAt, this.pointAt] = [0, 1].map(() => new Int32Array(product(sizes)));
    this.cellCount = sum(boxes, ({ ranges }) => this.mark(this.cellAt, ranges, 0));
    this.nodeCount = sum(boxes, ({ ranges }) => this.mark(this.pointAt, ranges, 1));
  }

  /** Numbers its cells from `next` on, and lists the whole mesh's numbers for them. */
  numberCells(numbers: Float64Array, next: number, firstCell: number): void {
    const {
      cellAt,
      strides,
      ranges: [alongI, alongJ, alongK],
    } = this;
    const [countI, countJ] = this.block.cells;
    let shared = 0;
    for (let k = alongK.start; k < alongK.end; k++) {
      for (let j = alongJ.start; j < alongJ.end; j++) {
        for (let i = alongI.start, at = this.placeOf(i, j, k); i < alongI.end; i++, at++) {
          if (cellAt[at] === 0) continue;
          numbers[next++] = firstCell + i + countI * (j + countJ * k);
          cellAt[at] = next;
          for (let d = 0; d < 3; d++) if (cellAt[at + strides[d]] !== 0) shared++;
        }
      }
    }
    this.sharedFaces = shared;
  }

  /** Gives each of its nodes the point that `pointOf` finds or makes. */
  numberNodes(pointOf: (i: number, j: number, k: number) => number): void {
    const {
      pointAt,
      ranges: [alongI, alongJ, alongK],
    } = this;
    for (let k = alongK.start; k <= alongK.end; k++)
      for (let j = alongJ.start; j <= alongJ.end; j++)
        for (let i = alongI.start, at = this.placeOf(i, j, k); i <= alongI.end; i++, at++)
          if (pointAt[at] !== 0) pointAt[at] = pointOf(i, j, k) + 1;
  }

  placeOf(i: number, j: number, k: number): number {
    return this.first + i + j * this.strides[1] + k * this.strides[2];
  }

  /** The nodes of a cell's face, counted from its lowest node, anticlockwise seen from outside. */
  faceNodes(direction: number, end: number): Int32Array {
    const { strides } = this;
    return Int32Array.from(faceCorners(direction, end), (corner) =>
      sum(strides, (stride, d) => endOf(corner, d) * stride),
    );
  }

  /** Marks a box, which reaches `beyond` its last cells. Returns how many entries were not yet marked. */
  private mark(
    marks: Int32Array,
    [alongI, alongJ, alongK]: readonly Range[],
    beyond: number,
  ): number {
    let fresh = 0;
    for (let k = alongK.start; k < alongK.end + beyond; k++) {
      for (let j = alongJ.start; j < alongJ.end + beyond; j++) {
        for (
          let at = this.placeOf(alongI.start, j, k), end = this.placeOf(alongI.end + beyond, j, k);
          at < end;
          at++
        ) {
          fresh += 1 - marks[at];
          marks[at] = 1;
        }
      }
    }
    return fresh;
  }
}

/** Those of a cell's face, anticlockwise seen from outside. */
export function faceCorners(direction: number, end: number): number[] {
  const [first, second] = [1, 2].map((turn) => 1 << ((direction + turn) % 3));
  const loop = end === 1 ? [0, first, first + second, second] : [0, second, first + second, first];
  return loop.map((corner) => corner + (end << direction));
}
