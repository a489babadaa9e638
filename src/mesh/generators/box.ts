import type { Mesh } from '../mesh.js';
import type { BlockPatch, BlockStructure } from './block-layout.js';
import { CORNERS, DIRECTIONS, perDirection, type Block, type BlockSide } from './block.js';
import { gradedNodes, type Grading } from './grading.js';

/** Each list has an entry for x, for x and y, or for x, y and z. */
export interface BoxSettings {
  readonly size: readonly number[];
  readonly cells: readonly number[];
  /** The lowest corner. 0 by default. */
  readonly origin?: readonly number[];
  readonly grading?: readonly Grading[];
}

/** A line, rectangle or cuboid with the patches xmin, xmax, ymin… Cells run fastest in x. */
export function boxBlocks(settings: BoxSettings): BlockStructure {
  const dimensions = settings.size.length as Mesh['dimensions'];
  const nodes = DIRECTIONS.map((direction) =>
    direction < dimensions ? nodesAlong(settings, direction) : Float64Array.of(-0.5, 0.5),
  );
  const [x, y, z] = nodes;
  const block: Block = {
    corners: CORNERS,
    cells: perDirection((direction) => nodes[direction].length - 1),
    placeNode(points, at, i, j, k) {
      points[at] = x[i];
      points[at + 1] = y[j];
      points[at + 2] = z[k];
    },
  };
  return { blocks: [block], patches: boxPatches(dimensions), dimensions };
}

function nodesAlong(
  { size, cells, origin, grading }: BoxSettings,
  direction: number,
): Float64Array {
  const key = ['mesh', 'box', 'grading', direction];
  const start = origin?.[direction] ?? 0;
  const nodes = gradedNodes(grading?.[direction] ?? 1, cells[direction], size[direction], key);
  return nodes.map((distance) => start + distance);
}

function boxPatches(dimensions: number): BlockPatch[] {
  const bothEnds = (direction: number): BlockSide[] =>
    [0, 1].map((end) => ({ block: 0, direction, end }));
  const used = DIRECTIONS.slice(0, dimensions).flatMap(bothEnds);
  const unused = DIRECTIONS.slice(dimensions).flatMap(bothEnds);

  const patches = used.map((side): BlockPatch => {
    const name = 'xyz'[side.direction] + (side.end === 0 ? 'min' : 'max');
    return { name, kind: 'boundary', sides: [side] };
  });
  if (unused.length > 0) patches.push({ name: 'empty', kind: 'empty', sides: unused });
  return patches;
}
