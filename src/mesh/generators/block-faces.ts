import type { Range } from '../../support/ranges.js';
import type { Mesh } from '../mesh.js';
import type { BlockLayout, Sheet } from './block-layout.js';
import { faceCorners, type BlockWindow } from './block-window.js';
import {
  DIRECTIONS,
  findSide,
  endOf,
  stridesOf,
  walkSide,
  rangesOnSide,
  type SideWalk,
  type Block,
  type BlockSide,
} from './block.js';

/** The arrays that `BlockFaces` fills, with room for all faces. */
export type FaceArrays = Pick<Mesh, 'facePoints' | 'owner' | 'neighbour'> & {
  readonly numbers: Float64Array;
};

/** One side of a sheet, as far as a window holds it. */
interface SheetSide {
  /** The piece's number for the cell at a place on the sheet, or −1 if that is not its own. */
  cellAt(column: number, row: number): number;
  readonly whole: SideWalk;
  readonly window?: {
    readonly ranges: readonly Range[];
    readonly pointAt: Int32Array;
    readonly nodes: SideWalk;
  };
}

/** Lists the faces of a rank's cells, in the order of the whole mesh. */
export class BlockFaces {
  count = 0;
  /** The piece's number for each other rank's cell that a face has, by its number in the whole mesh. */
  readonly halo = new Map<number, number>();

  /** There is a window for each block in which the rank has cells. */
  constructor(
    private readonly arrays: FaceArrays,
    private readonly blocks: readonly Block[],
    private readonly layout: BlockLayout,
    private readonly windows: ReadonlyMap<number, BlockWindow>,
    private readonly cellCount: number,
  ) {}

  /** Each row along i has its faces across i, then those across j, and then those across k. */
  addInside(window: BlockWindow): void {
    const {
      index,
      block: { cells },
      ranges: [, alongJ, alongK],
    } = window;
    const [countI, countJ, countK] = cells;
    const nodes = DIRECTIONS.map((direction) => window.faceNodes(direction, 1));
    for (let k = alongK.start; k < alongK.end; k++) {
      for (let j = alongJ.start; j < alongJ.end; j++) {
        // The earlier rows have faces across j unless last in a layer, and across k unless in the last.
        const row = j + countJ * k;
        const rowsAcross = row - k + Math.min(row, countJ * (countK - 1));
        const acrossI = this.layout.firstFace[index] + row * (countI - 1) + rowsAcross * countI;
        const acrossJ = acrossI + countI - 1;
        this.addRow(window, j, k, 0, nodes[0], acrossI);
        if (j + 1 < countJ) this.addRow(window, j, k, 1, nodes[1], acrossJ);
        if (k + 1 < countK)
          this.addRow(window, j, k, 2, nodes[2], acrossJ + (j + 1 < countJ ? countI : 0));
      }
    }
  }

  addSheet({ firstFace, side, across }: Sheet): void {
    const [own, other] = [this.sideOf(side), across && this.sideOf(across)];
    const held = [own, other].flatMap((one) => one?.window ?? []);
    if (held.length === 0) return;
    const [columns, rows] = [0, 1].map((axis) => ({
      start: Math.min(...held.map(({ ranges }) => ranges[axis].start)),
      end: Math.max(...held.map(({ ranges }) => ranges[axis].end)),
    }));
    const block = this.blocks[side.block];
    const { origin, directions } = findSide(block, side.direction, side.end);
    const corners = faceCorners(side.direction, side.end).map((corner) =>
      directions.map((d) => endOf(corner ^ origin, d)),
    );
    const { facePoints, owner, neighbour, numbers } = this.arrays;
    for (let row = rows.start; row < rows.end; row++) {
      for (let column = columns.start; column < columns.end; column++) {
        const P = own.cellAt(column, row);
        const N = other?.cellAt(column, row) ?? -1;
        const window = P >= 0 ? own.window : N >= 0 ? other?.window : undefined;
        if (!window) continue;
        const face = this.count++;
        numbers[face] = firstFace + column + row * block.cells[directions[0]];
        owner[face] = P >= 0 ? P : this.haloCell(along(own.whole, column, row));
        if (other) neighbour[face] = N >= 0 ? N : this.haloCell(along(other.whole, column, row));
        for (let c = 0; c < 4; c++)
          facePoints[4 * face + c] =
            window.pointAt[along(window.nodes, column + corners[c][0], row + corners[c][1])] - 1;
      }
    }
  }

  /** `firstFace` is the whole mesh's number for that of the row's first cell. */
  private addRow(
    window: BlockWindow,
    j: number,
    k: number,
    direction: number,
    nodes: Int32Array,
    firstFace: number,
  ): void {
    const { facePoints, owner, neighbour, numbers } = this.arrays;
    const {
      cellAt,
      pointAt,
      block: { cells },
      ranges: [{ start, end }],
    } = window;
    const step = window.strides[direction];
    const firstCell = this.layout.firstCell[window.index] + cells[0] * (j + cells[1] * k);
    const last = Math.min(end, direction === 0 ? cells[0] - 1 : end);
    let face = this.count;
    for (let i = start, at = window.placeOf(i, j, k); i < last; i++, at++) {
      const P = cellAt[at] - 1;
      const N = cellAt[at + step] - 1;
      if (P < 0 && N < 0) continue;
      numbers[face] = firstFace + i;
      owner[face] = P >= 0 ? P : this.haloCell(firstCell + i);
      neighbour[face] = N >= 0 ? N : this.haloCell(firstCell + i + stridesOf(cells)[direction]);
      for (let c = 0; c < 4; c++) facePoints[4 * face + c] = pointAt[at + nodes[c]] - 1;
      face++;
    }
    this.count = face;
  }

  private sideOf(side: BlockSide): SheetSide {
    const block = this.blocks[side.block];
    const whole = walkSide(
      block,
      side,
      'cells',
      this.layout.firstCell[side.block],
      stridesOf(block.cells),
    );
    const window = this.windows.get(side.block);
    const depth = window?.ranges[side.direction];
    if (!window || (side.end ? depth?.end !== block.cells[side.direction] : depth?.start !== 0))
      return { whole, cellAt: () => -1 };
    const [cells, nodes] = (['cells', 'nodes'] as const).map((kind) =>
      walkSide(block, side, kind, window.first, window.strides),
    );
    const ranges = rangesOnSide(block, side, (direction) => window.ranges[direction]);
    const [columns, rows] = ranges;
    return {
      whole,
      window: { ranges, pointAt: window.pointAt, nodes },
      cellAt: (column, row) =>
        column >= columns.start && column < columns.end && row >= rows.start && row < rows.end
          ? window.cellAt[along(cells, column, row)] - 1
          : -1,
    };
  }

  private haloCell(number: number): number {
    if (!this.halo.has(number)) this.halo.set(number, this.cellCount + this.halo.size);
    return this.halo.get(number) as number;
  }
}

const along = ({ first, steps }: SideWalk, column: number, row: number): number =>
  first + column * steps[0] + row * steps[1];
