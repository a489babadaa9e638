import { sum } from 'd3-array';
import {
  partitionWeighted,
  usesBisection,
  type Partition,
  type Partitioner,
} from '../../../partition/partition.js';
import { allocate } from '../../kernels/arena.js';
import type { Communicator } from '../../parallel/communicator.js';
import { soloCommunicator } from '../../parallel/solo.js';
import { countBelow } from '../../support/bisect.js';
import { countFrom } from '../../support/count-from.js';
import { runningTotals } from '../../support/ranges.js';
import { sharedJoin, sharedArray, type Allocator } from '../../support/shared-array.js';
import type { MeshPiece, Mesh } from '../mesh.js';
import { patchesAmong } from '../piece.js';
import { BlockFaces } from './block-faces.js';
import { layOutBlocks, type BlockLayout, type BlockStructure } from './block-layout.js';
import { BlockPoints } from './block-points.js';
import { BlockWindow } from './block-window.js';
import { Boxes, type Box } from './boxes.js';

/** A mesh of blocks that is partitioned from its description, so that each rank makes only its own piece. */
export class BlockMesh {
  readonly boxes: Boxes;
  private readonly layout: BlockLayout;
  private readonly points: BlockPoints;

  constructor(
    private readonly structure: BlockStructure,
    private readonly parts: number,
  ) {
    this.points = new BlockPoints(structure.blocks);
    this.layout = layOutBlocks(structure);
    this.boxes = new Boxes(structure.blocks, this.layout, parts);
  }

  /** That of its boxes. */
  partition(partitioner: Partitioner): Partition {
    const { boxes, parts } = this;
    return partitionWeighted(
      boxes.graph(),
      parts,
      partitioner,
      usesBisection(partitioner) ? boxes.centres() : undefined,
    );
  }

  /** Makes the piece of the communicator's rank, without a word to the others. */
  piece(rankOfBox: Int32Array, comm: Communicator, newArray: Allocator = allocate): MeshPiece {
    const {
      layout,
      boxes,
      structure: { blocks, dimensions },
    } = this;
    const windows = this.windowsOf(rankOfBox, comm.rank);
    const all = [...windows.values()];
    const firstCells = runningTotals(all.map(({ cellCount }) => cellCount));
    const cellCount = firstCells[all.length];
    const ownCells = new Float64Array(cellCount);
    all.forEach((window, k) =>
      window.numberCells(ownCells, firstCells[k], layout.firstCell[window.index]),
    );

    // The polygons come first in memory, so that the rest leaves one gap when it is released.
    const room = 6 * cellCount - sum(all, ({ sharedFaces }) => sharedFaces);
    const [faceStart, facePoints] = [
      newArray(Int32Array, room + 1),
      newArray(Int32Array, 4 * room),
    ];
    const { points, numbers: pointNumbers } = this.placePoints(all, newArray);
    const [owner, neighbour] = [0, 1].map(() => newArray(Int32Array, room));
    const numbers = newArray(Float64Array, room);
    const faces = new BlockFaces(
      { facePoints, owner, neighbour, numbers },
      blocks,
      layout,
      windows,
      cellCount,
    );
    for (const window of all) faces.addInside(window);
    for (const sheet of layout.sheets) faces.addSheet(sheet);
    for (let face = 0; face <= faces.count; face++) faceStart[face] = 4 * face;

    const faceNumbers = numbers.subarray(0, faces.count);
    const cells = newArray(Float64Array, cellCount + faces.halo.size);
    cells.set(ownCells);
    cells.set([...faces.halo.keys()], cellCount);
    const { innerFaceCount: innerFaces, faceCount, patches } = layout;
    return {
      dimensions,
      cellCount,
      points,
      faceStart: faceStart.subarray(0, faces.count + 1),
      facePoints: facePoints.subarray(0, 4 * faces.count),
      owner: owner.subarray(0, faces.count),
      neighbour: neighbour.subarray(0, countBelow(faceNumbers, innerFaces)),
      patches: patchesAmong(patches, faceNumbers),
      zones: [...new Set(blocks.flatMap(({ zone }) => zone ?? []))].map((name) => ({
        name,
        cells: sharedJoin(
          all.map(({ block, cellCount }, k) =>
            countFrom(firstCells[k], block.zone === name ? cellCount : 0),
          ),
        ),
      })),
      addressing: {
        comm,
        whole: {
          cells: layout.cellCount,
          points: this.points.count,
          innerFaces,
          faces: faceCount,
          patches,
        },
        cells,
        faces: faceNumbers,
        points: pointNumbers,
        haloRanks: Int32Array.from(faces.halo.keys(), (cell) => rankOfBox[boxes.of(cell)]),
      },
    };
  }

  private windowsOf(rankOfBox: Int32Array, rank: number): Map<number, BlockWindow> {
    const own = new Map<number, Box[]>();
    this.boxes.forEach((box, number) => {
      if (rankOfBox[number] === rank && !own.get(box.block)?.push(box)) own.set(box.block, [box]);
    });
    return new Map(
      [...own].map(([index, boxes]) => [
        index,
        new BlockWindow(index, this.structure.blocks[index], boxes),
      ]),
    );
  }

  private placePoints(
    windows: readonly BlockWindow[],
    newArray: Allocator,
  ): { points: Float64Array; numbers: Float64Array } {
    const room = sum(windows, ({ nodeCount }) => nodeCount);
    const [points, numbers] = [newArray(Float64Array, 3 * room), newArray(Float64Array, room)];
    const { dimensions } = this.structure;
    /** Those that another block may have too. */
    const onSides = new Map<number, number>();
    let count = 0;
    for (const window of windows) {
      const {
        index,
        block: { cells },
      } = window;
      window.numberNodes((i, j, k) => {
        const number = this.points.numberOf(index, i, j, k);
        if (
          windows.length > 1 &&
          (i % cells[0] === 0 || j % cells[1] === 0 || (dimensions === 3 && k % cells[2] === 0))
        ) {
          const known = onSides.get(number);
          if (known !== undefined) return known;
          onSides.set(number, count);
        }
        this.points.place(points, 3 * count, index, i, j, k);
        numbers[count] = number;
        return count++;
      });
    }
    return { points: points.subarray(0, 3 * count), numbers: numbers.subarray(0, count) };
  }
}

/** The whole of it, outside the arena. */
export function wholeBlockMesh(structure: BlockStructure): Mesh {
  const blocks = new BlockMesh(structure, 1);
  const { addressing, ...mesh } = blocks.piece(
    new Int32Array(blocks.boxes.count),
    soloCommunicator(),
    sharedArray,
  );
  const points = sharedArray(Float64Array, mesh.points.length);
  for (let at = 0; at < points.length; at++)
    points[3 * addressing.points[Math.floor(at / 3)] + (at % 3)] = mesh.points[at];
  mesh.facePoints.forEach((point, at) => (mesh.facePoints[at] = addressing.points[point]));
  return { ...mesh, points };
}
