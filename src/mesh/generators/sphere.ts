import type { Mesh } from '../mesh.js';
import { blockMesh } from './block-mesh.js';
import { CORNERS, DIRECTIONS, endOf } from './block.js';
import type { Block } from './block.js';
import { gradedNodes } from './grading.js';

export interface SphereSettings {
  readonly radius: number;
  /** Along each edge of the core cube. */
  readonly cells: number;
  /** From the core to the surface. The same as `cells` by default. */
  readonly radialCells?: number;
  /** The width of the outermost radial cell over that of the innermost. 1 by default. */
  readonly grading?: number;
}

/** The side of the core cube over the radius, which gives it 1/21 of the volume. */
const CORE_SIDE = 0.58428;

/** The block above the core's +z side. The other five are rotations of it. */
interface Cap {
  readonly cells: number;
  /** The core's nodes along any one edge [m]. */
  readonly core: Float64Array;
  /** x, y, z of each surface node [m]. */
  readonly surface: Float64Array;
  /** Each layer of nodes, from 0 at the core to 1 at the surface. */
  readonly layers: Float64Array;
}

/**
 * A ball about the origin, with the patch `surface`. Its seven blocks are a core cube and then
 * the caps that join the cube's −x, +x, −y, +y, −z and +z sides to the surface.
 */
export function sphereMesh(settings: SphereSettings): Mesh {
  const { radius, cells, radialCells = cells, grading = 1 } = settings;
  const side = CORE_SIDE * radius;
  const cap: Cap = {
    cells,
    core: Float64Array.from({ length: cells + 1 }, (_, node) => side * (node / cells - 0.5)),
    surface: surfaceNodes(radius, cells),
    layers: gradedNodes(grading, radialCells, 1, ['mesh', 'sphere', 'grading']),
  };

  const caps = DIRECTIONS.flatMap((axis) => [capBlock(cap, axis, -1), capBlock(cap, axis, 1)]);
  const sides = caps.map((_, index) => ({ block: index + 1, direction: 2, end: 1 }));
  return blockMesh([coreBlock(cap), ...caps], [{ name: 'surface', kind: 'boundary', sides }], 3);
}

function coreBlock({ cells, core }: Cap): Block {
  return {
    corners: CORNERS,
    cells: [cells, cells, cells],
    placeNode(points, at, i, j, k) {
      points[at] = core[i];
      points[at + 1] = core[j];
      points[at + 2] = core[k];
    },
  };
}

/** The cap turned so that k runs outwards along `sign` times `axis`. */
function capBlock({ cells, core, surface, layers }: Cap, axis: number, sign: number): Block {
  // Reversing i along with k keeps the block right-handed.
  const axisI = (axis + 1) % 3;
  const axisJ = (axis + 2) % 3;

  // The core's corners are labelled 0 to 7, and the surface corners beyond them 8 to 15.
  const corners = CORNERS.map((corner) => {
    const onPositiveCap = (endOf(corner, 0) << axisI) | (endOf(corner, 1) << axisJ) | (1 << axis);
    const reversed = sign > 0 ? 0 : (1 << axisI) | (1 << axis);
    return (onPositiveCap ^ reversed) + 8 * endOf(corner, 2);
  });

  return {
    corners,
    cells: [cells, cells, layers.length - 1],
    placeNode(points, at, i, j, k) {
      const above = 3 * (i + j * (cells + 1));
      const outer = layers[k];
      const inner = 1 - outer;
      points[at + axisI] = sign * (inner * core[i] + outer * surface[above]);
      points[at + axisJ] = inner * core[j] + outer * surface[above + 1];
      points[at + axis] = sign * (inner * core[cells] + outer * surface[above + 2]);
    },
  };
}

/**
 * Grid lines are great circles at equal angles. That facets the surface more evenly than
 * projecting the core's uniform grid would, and the facets are most of a solution's error.
 */
function surfaceNodes(radius: number, cells: number): Float64Array {
  const slopes = Float64Array.from({ length: cells + 1 }, (_, node) =>
    Math.tan((node / cells - 0.5) * (Math.PI / 2)),
  );
  const nodes = new Float64Array(3 * slopes.length ** 2);
  let at = 0;
  for (const slopeY of slopes) {
    for (const slopeX of slopes) {
      const z = radius / Math.sqrt(1 + slopeX ** 2 + slopeY ** 2);
      nodes[at++] = slopeX * z;
      nodes[at++] = slopeY * z;
      nodes[at++] = z;
    }
  }
  return nodes;
}
