import { SettingError, type KeyPath } from '../../support/errors.js';
import type { BlockPatch } from './block-layout.js';
import { DIRECTIONS, allSides, endOf, findSide, type Block, type BlockSide } from './block.js';
import { BLOCKS_KEY, type VertexName, type Wireframe } from './wireframe.js';

/** The sides of each patch, each by its vertices in any order. */
export type PatchSettings = Readonly<Record<string, readonly (readonly VertexName[])[]>>;

/** The patch of the outer sides that the settings leave out. */
const UNNAMED = 'unnamed';

interface SideUse {
  /** One on the boundary, and two where blocks join. */
  readonly sides: BlockSide[];
  patch?: string;
}

/** Puts every outer side of the blocks in a patch. */
export function nameSides(
  frame: Wireframe,
  blocks: readonly Block[],
  settings: PatchSettings,
): BlockPatch[] {
  const uses = findUses(frame, blocks);
  for (const [name, sides] of Object.entries(settings)) {
    sides.forEach((vertices, index) => {
      const key = [...BLOCKS_KEY, 'patches', name, index];
      const labels = frame.labelsOf(vertices, 2 ** (frame.dimensions - 1), key);
      claim(uses.get(identify(labels)), name, key);
    });
  }

  const outer = [...uses.values()].filter(({ sides }) => sides.length === 1);
  const patches = [...new Set([...Object.keys(settings), UNNAMED])].map((name): BlockPatch => {
    const members = outer.filter(({ patch = UNNAMED }) => patch === name);
    return { name, kind: 'boundary', sides: members.map(({ sides }) => sides[0]) };
  });
  const flat = allSides(blocks).filter(({ direction }) => direction >= frame.dimensions);
  patches.push({ name: 'empty', kind: 'empty', sides: flat });
  return patches.filter(({ sides }) => sides.length > 0);
}

const identify = (labels: readonly number[]): string => labels.toSorted((a, b) => a - b).join(' ');

function findUses(frame: Wireframe, blocks: readonly Block[]): Map<string, SideUse> {
  const uses = new Map<string, SideUse>();
  for (const side of allSides(blocks)) {
    if (side.direction >= frame.dimensions) continue;
    const block = blocks[side.block];
    const labels = block.corners.filter(
      (label, corner) => endOf(corner, side.direction) === side.end && label < frame.vertexCount,
    );
    const use = uses.get(identify(labels)) ?? { sides: [] };
    const rival = use.sides.find((other) => facing(blocks, other) === facing(blocks, side));
    if (rival) {
      const names = labels.map((label) => frame.nameOf(label)).join(', ');
      throw new SettingError(
        [...BLOCKS_KEY, 'blocks', side.block, 'corners'],
        `Blocks ${rival.block} and ${side.block} overlap: both lie the same way from the side ` +
          `with the vertices ${names}. Check their corners.`,
      );
    }
    use.sides.push(side);
    uses.set(identify(labels), use);
  }
  return uses;
}

/** 0 or 1, for which way a side faces in the frame that all blocks give it. */
function facing(blocks: readonly Block[], { block, direction, end }: BlockSide): number {
  const { origin, directions } = findSide(blocks[block], direction, end);
  const swaps = directions[1] === (directions[0] + 1) % 3 ? 0 : 1;
  return DIRECTIONS.reduce((flips, d) => flips + endOf(origin, d), swaps) % 2;
}

function claim(use: SideUse | undefined, name: string, key: KeyPath): void {
  if (name === 'empty') {
    throw new SettingError(key, '"empty" names the front and back of a 2D mesh. Rename the patch.');
  }
  if (!use) {
    throw new SettingError(key, 'No block has this side. List the vertices of one side.');
  }
  if (use.sides.length > 1) {
    const pair = use.sides.map(({ block }) => block).join(' and ');
    throw new SettingError(key, `This side is inside the mesh, between blocks ${pair}. Remove it.`);
  }
  if (use.patch !== undefined) {
    throw new SettingError(key, `This side is already in patch "${use.patch}". List it once.`);
  }
  use.patch = name;
}
