import { countFrom } from '../../support/count-from.js';
import { ALONE, chunksOf, type Crew, type Range } from '../../support/crew.js';
import { sharedArray } from '../../support/shared-array.js';
import type { Mesh, Zone } from '../mesh.js';
import { layOutBlocks } from './block-layout.js';
import type { BlockLayout, BlockPatch, Sheet } from './block-layout.js';
import { BlockPoints, rowChunks } from './block-points.js';
import { DIRECTIONS, cellStrides, endOf, findSide, nodeStrides, product } from './block.js';
import type { Block, BlockSide, Triple } from './block.js';

/**
 * Joins blocks into one mesh by their corner labels alone, so no tolerance is involved.
 * Cells are numbered block by block, with i running fastest.
 */
export function blockMesh(
  blocks: readonly Block[],
  patches: readonly BlockPatch[],
  dimensions: Mesh['dimensions'],
  crew: Crew = ALONE,
): Mesh {
  const { coordinates, pointAtNode } = new BlockPoints(blocks, crew);
  const layout = layOutBlocks(blocks, patches);
  const grids = blocks.map(({ cells }) => cells);
  const mesh: Mesh = crew.share(() => ({
    dimensions,
    cellCount: layout.cellCount,
    points: coordinates,
    faceStart: sharedArray(Int32Array, layout.faceCount + 1),
    facePoints: sharedArray(Int32Array, 4 * layout.faceCount),
    owner: sharedArray(Int32Array, layout.faceCount),
    neighbour: sharedArray(Int32Array, layout.innerFaceCount),
    patches: layout.patches,
    grids,
    zones: listZones(blocks, layout),
  }));

  crew.divide(chunksOf(layout.faceCount + 1), (faces) => startQuadrilaterals(mesh, faces));
  crew.divide(rowChunks(grids), ({ block, rows }) => {
    const { firstCell, firstFace } = layout;
    addFacesInside(
      mesh,
      blocks[block],
      pointAtNode[block],
      firstCell[block],
      firstFace[block],
      rows,
    );
  });
  crew.divide(layout.sheets, (sheet) =>
    addSheet(mesh, blocks, layout, pointAtNode[sheet.side.block], sheet),
  );
  return mesh;
}

function listZones(blocks: readonly Block[], { firstCell }: BlockLayout): Zone[] {
  const names = new Set(blocks.flatMap(({ zone }) => zone ?? []));
  return [...names].map((name) => {
    const counts = blocks.map(({ zone, cells }) => (zone === name ? product(cells) : 0));
    const total = counts.reduce((sum, count) => sum + count);
    const cells = sharedArray(Int32Array, total);
    let filled = 0;
    counts.forEach((count, block) => {
      cells.set(countFrom(firstCell[block], count), filled);
      filled += count;
    });
    return { name, cells };
  });
}

function startQuadrilaterals({ faceStart }: Mesh, { start, end }: Range): void {
  for (let face = start; face < end; face++) faceStart[face] = 4 * face;
}

/** A cell's face in one direction: its nodes and the cell beyond it, as offsets from the cell. */
interface FaceStencil {
  readonly nodes: Int32Array;
  readonly cellStride: number;
}

function addFacesInside(
  mesh: Mesh,
  block: Block,
  pointAtNode: Int32Array,
  firstCell: number,
  firstFace: number,
  rows: Range,
): void {
  const [countI, countJ, countK] = block.cells;
  const [, rowNodes, layerNodes] = nodeStrides(block);
  const [acrossI, acrossJ, acrossK] = cellStrides(block).map((cellStride, direction) => ({
    nodes: faceNodes(block, direction, 1),
    cellStride,
  }));

  // The earlier rows have faces across j unless last in a layer, and across k unless in the last.
  const rowsAcrossJ = rows.start - Math.floor(rows.start / countJ);
  const rowsAcrossK = Math.min(rows.start, countJ * (countK - 1));
  let face = firstFace + rows.start * (countI - 1) + (rowsAcrossJ + rowsAcrossK) * countI;
  for (let row = rows.start; row < rows.end; row++) {
    const j = row % countJ;
    const k = Math.floor(row / countJ);
    const cell = firstCell + row * countI;
    const node = j * rowNodes + k * layerNodes;
    face = addRow(mesh, pointAtNode, acrossI, face, cell, node, countI - 1);
    if (j + 1 < countJ) face = addRow(mesh, pointAtNode, acrossJ, face, cell, node, countI);
    if (k + 1 < countK) face = addRow(mesh, pointAtNode, acrossK, face, cell, node, countI);
  }
}

/** Gives a face to each of `count` cells in a row, and returns the next free face. */
function addRow(
  { facePoints, owner, neighbour }: Mesh,
  pointAtNode: Int32Array,
  { nodes, cellStride }: FaceStencil,
  face: number,
  cell: number,
  node: number,
  count: number,
): number {
  for (let i = 0; i < count; i++) {
    setFacePoints(facePoints, face + i, pointAtNode, node + i, nodes);
    owner[face + i] = cell + i;
    neighbour[face + i] = cell + i + cellStride;
  }
  return face + count;
}

function addSheet(
  { facePoints, owner, neighbour }: Mesh,
  blocks: readonly Block[],
  { firstCell }: BlockLayout,
  pointAtNode: Int32Array,
  { firstFace, side, across }: Sheet,
): void {
  const cellsAlong = (along: BlockSide): Int32Array =>
    walkSide(blocks[along.block], along, cellStrides(blocks[along.block]), firstCell[along.block]);
  owner.set(cellsAlong(side), firstFace);
  if (across) neighbour.set(cellsAlong(across), firstFace);

  const block = blocks[side.block];
  const lowestNodes = walkSide(block, side, nodeStrides(block), 0);
  const offsets = faceNodes(block, side.direction, side.end);
  for (let index = 0; index < lowestNodes.length; index++) {
    setFacePoints(facePoints, firstFace + index, pointAtNode, lowestNodes[index], offsets);
  }
}

/** `first + (i, j, k)·strides` for each cell along a side, in the order of the side's frame. */
function walkSide(block: Block, side: BlockSide, strides: Triple, first: number): Int32Array {
  const { origin, directions } = findSide(block, side.direction, side.end);
  let start = first;
  for (const d of DIRECTIONS) start += endOf(origin, d) * (block.cells[d] - 1) * strides[d];
  const [columnStep, rowStep] = directions.map((d) => (endOf(origin, d) ? -1 : 1) * strides[d]);
  const [columns, rows] = directions.map((d) => block.cells[d]);

  const numbers = new Int32Array(columns * rows);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      numbers[column + row * columns] = start + column * columnStep + row * rowStep;
    }
  }
  return numbers;
}

/** The nodes of a cell's face, counted from its lowest node, anticlockwise seen from outside. */
function faceNodes(block: Block, direction: number, end: number): Int32Array {
  const strides = nodeStrides(block);
  const first = strides[(direction + 1) % 3];
  const second = strides[(direction + 2) % 3];
  const loop = end === 1 ? [0, first, first + second, second] : [0, second, first + second, first];
  return Int32Array.from(loop, (offset) => offset + end * strides[direction]);
}

function setFacePoints(
  facePoints: Int32Array,
  face: number,
  pointAtNode: Int32Array,
  lowestNode: number,
  offsets: Int32Array,
): void {
  facePoints[4 * face] = pointAtNode[lowestNode + offsets[0]];
  facePoints[4 * face + 1] = pointAtNode[lowestNode + offsets[1]];
  facePoints[4 * face + 2] = pointAtNode[lowestNode + offsets[2]];
  facePoints[4 * face + 3] = pointAtNode[lowestNode + offsets[3]];
}
