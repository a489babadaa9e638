import { InputError } from '../../support/errors.js';
import type { Patch, Mesh } from '../mesh.js';
import { DIRECTIONS, allSides, findSide, product, type Block, type BlockSide } from './block.js';

export interface BlockPatch extends Pick<Patch, 'name' | 'kind'> {
  readonly sides: readonly BlockSide[];
}

/** Blocks that join by their corner labels alone, so no tolerance is involved. */
export interface BlockStructure {
  readonly blocks: readonly Block[];
  readonly patches: readonly BlockPatch[];
  readonly dimensions: Mesh['dimensions'];
}

/** The faces on one side of a block. */
export interface Sheet {
  readonly firstFace: number;
  readonly side: BlockSide;
  /** The side of a later block that lies against it, unless it is on the boundary. */
  readonly across?: BlockSide;
}

/** Where each block's cells and faces go in the mesh. */
export interface BlockLayout {
  readonly cellCount: number;
  readonly innerFaceCount: number;
  readonly faceCount: number;
  readonly firstCell: readonly number[];
  /** The first of the faces between each block's own cells. */
  readonly firstFace: readonly number[];
  readonly sheets: readonly Sheet[];
  readonly patches: readonly Patch[];
}

/**
 * Numbers the cells block by block, with i running fastest. Then the faces inside blocks, those between
 * blocks, and those of each patch.
 */
export function layOutBlocks({ blocks, patches: blockPatches }: BlockStructure): BlockLayout {
  let cellCount = 0;
  let faceCount = 0;
  const firstCell: number[] = [];
  const firstFace: number[] = [];
  for (const block of blocks) {
    firstCell.push(cellCount);
    firstFace.push(faceCount);
    cellCount += product(block.cells);
    for (const d of DIRECTIONS) faceCount += (block.cells[d] - 1) * facesAcross(block, d);
  }

  const sheets: Sheet[] = [];
  const addSheet = (side: BlockSide, across?: BlockSide): void => {
    sheets.push({ firstFace: faceCount, side, across });
    faceCount += facesAcross(blocks[side.block], side.direction);
  };

  for (const [side, across] of findJoins(blocks, blockPatches)) addSheet(side, across);
  const innerFaceCount = faceCount;

  const patches = blockPatches.map(({ name, kind, sides }) => {
    const start = faceCount;
    for (const side of sides) addSheet(side);
    return { name, kind, start, count: faceCount - start };
  });
  return { cellCount, innerFaceCount, faceCount, firstCell, firstFace, sheets, patches };
}

function facesAcross({ cells }: Block, direction: number): number {
  return product(cells.filter((_, other) => other !== direction));
}

/** Pairs the sides that have the same corners, and checks that patches close all the others. */
function findJoins(blocks: readonly Block[], patches: readonly BlockPatch[]): BlockSide[][] {
  const nameOf = ({ block, direction, end }: BlockSide): string =>
    findSide(blocks[block], direction, end).name;

  const uses = new Map<string, { sides: BlockSide[]; patchCount: number }>();
  for (const side of allSides(blocks)) {
    const use = uses.get(nameOf(side)) ?? { sides: [], patchCount: 0 };
    use.sides.push(side);
    uses.set(nameOf(side), use);
  }
  for (const side of patches.flatMap(({ sides }) => sides)) uses.get(nameOf(side))!.patchCount++;

  for (const [name, { sides, patchCount }] of uses) {
    if (sides.length + patchCount !== 2) {
      throw new InputError(
        `The side with the corners ${name} is in ${sides.length} of the blocks and ${patchCount} ` +
          'of the patches. A side must either join two blocks or belong to one patch.',
      );
    }
  }
  return [...uses.values()].map(({ sides }) => sides).filter((sides) => sides.length === 2);
}
