import type { BlockStructure } from './block-layout.js';
import { CORNERS, DIRECTIONS, endOf, type Block } from './block.js';
import { gradedNodes } from './grading.js';

/** The ball at the centre, or a shell round it. */
export interface SphereLayer {
  /** The name of its zone. */
  readonly name?: string;
  /** Of its outer surface. The sphere's by default. */
  readonly radius?: number;
  /** From its inner surface, or the core, to its outer one. The sphere's `cells` by default. */
  readonly cells?: number;
  readonly grading?: number;
}

export interface SphereSettings {
  readonly radius: number;
  /** Along each edge of the core cube. */
  readonly cells: number;
  /** From the core to the surface. The same as `cells` by default. */
  readonly radialCells?: number;
  /** The width of the outermost radial cell over that of the innermost. 1 by default. */
  readonly grading?: number;
  /** From the centre outwards, in place of `radialCells` and `grading`. */
  readonly layers?: readonly SphereLayer[];
}

/** The side of the core cube over the radius, which gives it 1/21 of the volume. */
const CORE_SIDE = 0.58428;

/** A layer's block above the core's +z side. The other five are rotations of it. */
interface Cap {
  readonly cells: number;
  /** How many layers lie beneath it. */
  readonly level: number;
  readonly zone?: string;
  /** x, y, z of each node on its inner side [m]. */
  readonly floor: Float64Array;
  /** And on its outer side. */
  readonly roof: Float64Array;
  /** Each sheet of nodes, from 0 at the floor to 1 at the roof. */
  readonly heights: Float64Array;
}

function layersOf({ layers, radialCells, grading }: SphereSettings): readonly SphereLayer[] {
  return layers ?? [{ cells: radialCells, grading }];
}

export function countSphereCells(settings: SphereSettings): number {
  const { cells } = settings;
  const radial = layersOf(settings).reduce((sum, layer) => sum + (layer.cells ?? cells), 0);
  return cells ** 2 * (cells + 6 * radial);
}

/**
 * A ball about the origin, with the patch `surface`. Its blocks are a core cube and then, for each
 * layer, the caps over the cube's −x, +x, −y, +y, −z and +z sides.
 */
export function sphereBlocks(settings: SphereSettings): BlockStructure {
  const { cells } = settings;
  const layers = layersOf(settings);
  const radii = layers.map(({ radius }) => radius ?? settings.radius);
  const side = CORE_SIDE * radii[0];
  const core = Float64Array.from({ length: cells + 1 }, (_, node) => side * (node / cells - 0.5));
  const surfaces = [coreTop(core), ...radii.map((radius) => surfaceNodes(radius, cells))];

  const caps = layers.flatMap((layer, level) => {
    const key = ['mesh', 'sphere', ...(settings.layers ? ['layers', level] : []), 'grading'];
    const heights = gradedNodes(layer.grading ?? 1, layer.cells ?? cells, 1, key);
    const [floor, roof] = surfaces.slice(level);
    const cap: Cap = { cells, level, zone: layer.name, floor, roof, heights };
    return DIRECTIONS.flatMap((axis) => [capBlock(cap, axis, -1), capBlock(cap, axis, 1)]);
  });
  const blocks = [coreBlock(core, layers[0].name), ...caps];
  const sides = blocks.map((_, block) => ({ block, direction: 2, end: 1 })).slice(-6);
  return { blocks, patches: [{ name: 'surface', kind: 'boundary', sides }], dimensions: 3 };
}

/** `core` has the nodes along any one edge. */
function coreBlock(core: Float64Array, zone?: string): Block {
  const cells = core.length - 1;
  return {
    corners: CORNERS,
    cells: [cells, cells, cells],
    zone,
    placeNode(points, at, i, j, k) {
      points[at] = core[i];
      points[at + 1] = core[j];
      points[at + 2] = core[k];
    },
  };
}

function coreTop(core: Float64Array): Float64Array {
  const nodes = [...core];
  const top = core[core.length - 1];
  return Float64Array.from(nodes.flatMap((y) => nodes.flatMap((x) => [x, y, top])));
}

/** The cap turned so that k runs outwards along `sign` times `axis`. */
function capBlock(cap: Cap, axis: number, sign: number): Block {
  const { cells, level, zone, floor, roof, heights } = cap;
  // Reversing i along with k keeps the block right-handed.
  const axisI = (axis + 1) % 3;
  const axisJ = (axis + 2) % 3;

  // The core's corners are labelled 0 to 7, those of the first layer beyond them 8 to 15, and so on.
  const corners = CORNERS.map((corner) => {
    const onPositiveCap = (endOf(corner, 0) << axisI) | (endOf(corner, 1) << axisJ) | (1 << axis);
    const reversed = sign > 0 ? 0 : (1 << axisI) | (1 << axis);
    return (onPositiveCap ^ reversed) + 8 * (level + endOf(corner, 2));
  });

  return {
    corners,
    cells: [cells, cells, heights.length - 1],
    zone,
    placeNode(points, at, i, j, k) {
      const column = 3 * (i + j * (cells + 1));
      const outer = heights[k];
      const inner = 1 - outer;
      points[at + axisI] = sign * (inner * floor[column] + outer * roof[column]);
      points[at + axisJ] = inner * floor[column + 1] + outer * roof[column + 1];
      points[at + axis] = sign * (inner * floor[column + 2] + outer * roof[column + 2]);
    },
  };
}

/**
 * Grid lines are great circles at equal angles. That facets the surface more evenly than
 * projecting the core's uniform grid would, and the facets are most of a solution's error.
 */
function surfaceNodes(radius: number, cells: number): Float64Array {
  const gradients = Float64Array.from({ length: cells + 1 }, (_, node) =>
    Math.tan((node / cells - 0.5) * (Math.PI / 2)),
  );
  const nodes = new Float64Array(3 * gradients.length ** 2);
  let at = 0;
  for (const slopeY of gradients) {
    for (const slopeX of gradients) {
      const z = radius / Math.sqrt(1 + slopeX ** 2 + slopeY ** 2);
      nodes[at++] = slopeX * z;
      nodes[at++] = slopeY * z;
      nodes[at++] = z;
    }
  }
  return nodes;
}
