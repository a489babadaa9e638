import { AXES } from '../../support/axes.js';
import type { BlockStructure } from './block-layout.js';
import { CORNERS, DIRECTIONS, endOf, type Block } from './block.js';
import { gradedNodes, type Grading } from './grading.js';

/** The ball at the centre, or a shell round it. */
export interface SphereLayer {
  /** The name of its zone. */
  readonly name?: string;
  /** Of its outer surface. The sphere's by default. */
  readonly radius?: number;
  /** From its inner surface, or the core, to its outer one. The sphere's `cells` by default. */
  readonly cells?: number;
  readonly grading?: Grading;
}

export interface SphereSettings {
  readonly radius: number;
  /** Makes it hollow. */
  readonly innerRadius?: number;
  /** Whether it is only the part where x, y and z are positive. */
  readonly octant?: boolean;
  /** Along each edge of the core cube. */
  readonly cells: number;
  /** From the core to the surface. The same as `cells` by default. */
  readonly radialCells?: number;
  /** The width of the outermost radial cell over that of the innermost. 1 by default. */
  readonly grading?: Grading;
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
  const { cells, innerRadius, octant } = settings;
  const radial = layersOf(settings).reduce((sum, layer) => sum + (layer.cells ?? cells), 0);
  return cells ** 2 * ((innerRadius ? 0 : cells) + (octant ? 3 : 6) * radial);
}

/**
 * A ball about the origin, with the patch `surface`. Its blocks are a core cube and then, for each
 * layer, the caps over the cube's −x, +x, −y, +y, −z and +z sides. A hollow one has the patch `inner`
 * in place of the core. An octant has only the positive caps, and three planes of symmetry.
 */
export function sphereBlocks(settings: SphereSettings): BlockStructure {
  const { cells, innerRadius, octant } = settings;
  const layers = layersOf(settings);
  const radii = layers.map(({ radius }) => radius ?? settings.radius);
  const side = CORE_SIDE * radii[0];
  const places = Float64Array.from({ length: cells + 1 }, (_, node) =>
    octant ? (0.5 * node) / cells : node / cells - 0.5,
  );
  const core = places.map((place) => side * place);
  const surfaces = [
    innerRadius ? surfaceNodes(innerRadius, places) : coreTop(core),
    ...radii.map((radius) => surfaceNodes(radius, places)),
  ];
  const signs = octant ? [1] : [-1, 1];
  const caps = layers.flatMap((layer, level) => {
    const key = ['mesh', 'sphere', ...(settings.layers ? ['layers', level] : []), 'grading'];
    const { grading = 1 } = layer;
    const depth =
      typeof grading === 'number'
        ? 1
        : radii[level] - (radii[level - 1] ?? innerRadius ?? side / 2);
    const heights = gradedNodes(grading, layer.cells ?? cells, depth, key).map(
      (height) => height / depth,
    );
    const [floor, roof] = surfaces.slice(level);
    const cap: Cap = { cells, level, zone: layer.name, floor, roof, heights };
    return DIRECTIONS.flatMap((axis) => signs.map((sign) => capBlock(cap, axis, sign)));
  });
  const blocks = innerRadius ? caps : [coreBlock(core, layers[0].name), ...caps];
  const [firstCap, perLayer] = [blocks.length - caps.length, 3 * signs.length];
  const radialSides = (end: number): BlockStructure['patches'][number]['sides'] =>
    caps.map((_, k) => ({ block: firstCap + k, direction: 2, end }));
  const planes = (octant ? DIRECTIONS : []).map((axis) => ({
    name: `${AXES[axis]}min`,
    kind: 'symmetry' as const,
    sides: [
      ...(innerRadius ? [] : [{ block: 0, direction: axis, end: 0 }]),
      ...caps.flatMap((_, k) =>
        k % 3 === axis ? [] : { block: firstCap + k, direction: (axis + 2 - (k % 3)) % 3, end: 0 },
      ),
    ],
  }));
  return {
    blocks,
    patches: [
      { name: 'surface', kind: 'boundary', sides: radialSides(1).slice(-perLayer) },
      ...(innerRadius
        ? [{ name: 'inner', kind: 'boundary' as const, sides: radialSides(0).slice(0, perLayer) }]
        : []),
      ...planes,
    ],
    dimensions: 3,
  };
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
function surfaceNodes(radius: number, places: Float64Array): Float64Array {
  const gradients = places.map((place) => Math.tan(place * (Math.PI / 2)));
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
