import { SettingError, type KeyPath } from '../../support/errors.js';
import { cross, inner, unit } from '../vector-algebra.js';
import type { BlockStructure } from './block-layout.js';
import { nameSides, type PatchSettings } from './block-sides.js';
import { CORNERS, DIRECTIONS, perDirection, type Block } from './block.js';
import { gradedNodes, type Grading } from './grading.js';
import {
  divideEdge,
  edgeStarts,
  interpolateEdges,
  stepAtCorner,
  type BlockEdges,
  type DividedEdge,
} from './transfinite.js';
import { BLOCKS_KEY, Wireframe, type VertexName, type WireframeSettings } from './wireframe.js';

export interface BlockSettings {
  /** Round the block, either way. In 3D, round one side and then round the opposite one. */
  readonly corners: readonly VertexName[];
  /** From the first corner to the second, to the fourth and, in 3D, to the fifth. */
  readonly cells: readonly number[];
  readonly grading?: readonly Grading[];
  readonly zone?: string;
}

export interface MultiBlockSettings extends WireframeSettings {
  readonly blocks: readonly BlockSettings[];
  readonly patches?: PatchSettings;
}

/** Where each corner of a `Block` comes in the settings' list. */
const LISTED_AT = [0, 1, 3, 2, 4, 5, 7, 6];
/** Two blocks' nodes are the same if they differ by less than this share of a cell. */
const NODE_TOLERANCE = 1e-3;
/** The sine below which the edges at a corner count as lying flat. */
const FLAT = 1e-9;

/** How the first block to have each edge divided it, by the labels of the edge's ends. */
type Divisions = Map<string, { readonly block: number; readonly fractions: Float64Array }>;

/** Quadrilateral or hexahedral blocks that join where they have vertices in common. */
export function multiBlocks(settings: MultiBlockSettings): BlockStructure {
  const frame = new Wireframe(settings);
  const divisions: Divisions = new Map();
  const blocks = settings.blocks.map((block, index) => makeBlock(frame, divisions, block, index));

  settings.edges?.forEach(({ between }, index) => {
    const key = [...BLOCKS_KEY, 'edges', index, 'between'];
    if (divisions.has(frame.labelsOf(between, 2, key).join(' '))) return;
    const remedy = 'Name two corners that are next to each other.';
    throw new SettingError(key, `No block has an edge from ${between.join(' to ')}. ${remedy}`);
  });
  return {
    blocks,
    patches: nameSides(frame, blocks, settings.patches ?? {}),
    dimensions: frame.dimensions,
  };
}

const blockKey = (index: number, ...rest: KeyPath): KeyPath => [
  ...BLOCKS_KEY,
  'blocks',
  index,
  ...rest,
];

function makeBlock(
  frame: Wireframe,
  divisions: Divisions,
  settings: BlockSettings,
  index: number,
): Block {
  const listed = frame.labelsOf(
    settings.corners,
    2 ** frame.dimensions,
    blockKey(index, 'corners'),
  );
  if (frame.dimensions === 2) listed.push(...listed.map((label) => label + frame.vertexCount));
  const corners = LISTED_AT.map((place) => listed[place]);
  const cells = perDirection((direction) => settings.cells[direction] ?? 1);

  const divide = (start: number, direction: number): DividedEdge => {
    const ends = [corners[start], corners[start | (1 << direction)]];
    const curve = frame.curveBetween(ends[0], ends[1]);
    if (curve.length === 0) {
      const names = ends.map((label) => frame.nameOf(label)).join(' and ');
      const problem = `Vertices ${names} are at the same place.`;
      throw new SettingError(blockKey(index, 'corners'), `${problem} Move one of them.`);
    }
    const grading = settings.grading?.[direction] ?? 1;
    const key = blockKey(index, 'grading', direction);
    const lengths = gradedNodes(grading, cells[direction], curve.length, key);
    const fractions = lengths.map((length) => length / curve.length);
    shareDivision(frame, divisions, ends, index, fractions);
    return divideEdge(curve, fractions);
  };
  const edges = DIRECTIONS.map((d) => edgeStarts(d).map((start) => divide(start, d)));

  const block: Block = { corners, cells, zone: settings.zone, placeNode: interpolateEdges(edges) };
  return isRightHanded(edges, index) ? block : mirror(block);
}

/** Records how a block divides an edge, unless an earlier one has: then the two must agree. */
function shareDivision(
  frame: Wireframe,
  divisions: Divisions,
  [from, to]: readonly number[],
  block: number,
  fractions: Float64Array,
): void {
  const known = divisions.get(`${from} ${to}`);
  if (!known) {
    const backwards = fractions.map((fraction) => 1 - fraction).reverse();
    divisions.set(`${from} ${to}`, { block, fractions });
    divisions.set(`${to} ${from}`, { block, fractions: backwards });
    return;
  }

  const edge = `the edge from ${frame.nameOf(from)} to ${frame.nameOf(to)}`;
  const sharing = `Blocks ${known.block} and ${block} share ${edge}`;
  if (known.fractions.length !== fractions.length) {
    const counts = `${known.fractions.length - 1} and ${fractions.length - 1} cells`;
    const problem = `${sharing}, but give it ${counts}.`;
    throw new SettingError(blockKey(block, 'cells'), `${problem} Give both the same number.`);
  }
  for (let node = 1; node < fractions.length; node++) {
    const width = fractions[node] - fractions[node - 1];
    if (Math.abs(fractions[node] - known.fractions[node]) <= NODE_TOLERANCE * width) continue;
    throw new SettingError(
      blockKey(block, 'grading'),
      `${sharing}, but grade it differently. Give both the same grading there, or the ` +
        'reciprocal if they run along it in opposite directions.',
    );
  }
}

function isRightHanded(edges: BlockEdges, index: number): boolean {
  const turns = CORNERS.map((corner) => {
    const [i, j, k] = DIRECTIONS.map((direction) => unit(stepAtCorner(edges, corner, direction)));
    return inner(cross(i, j), k);
  });
  const turnsRight = turns.some((turn) => turn > FLAT);
  const turnsLeft = turns.some((turn) => turn < -FLAT);
  if (turnsRight !== turnsLeft) return turnsRight;
  throw new SettingError(
    blockKey(index, 'corners'),
    'This block is twisted, flat or has an inward corner. List its corners in order round it; ' +
      'in 3D, round one side and then the same way round the opposite side.',
  );
}

/** The same block with i reversed. */
function mirror(block: Block): Block {
  return {
    ...block,
    corners: CORNERS.map((corner) => block.corners[corner ^ 1]),
    placeNode: (points, at, i, j, k) => block.placeNode(points, at, block.cells[0] - i, j, k),
  };
}
