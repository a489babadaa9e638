// Turns structured blocks into elements, joined where their points coincide.
import { CoincidentPoints } from '../../mesh/assemble/coincident.js';
import { ElementList } from '../../mesh/assemble/elements.js';
import type { ElementMesh } from '../../mesh/assemble/elements.js';
import type { Mesh } from '../../mesh/mesh.js';
import { countPoints } from './layout.js';

const SIDE_NAMES = ['imin', 'imax', 'jmin', 'jmax', 'kmin', 'kmax'];

/** One of i, j and k along which a block has cells. */
interface Direction {
  readonly axis: number;
  readonly size: number;
  /** From one point to the next. */
  readonly stride: number;
}

export interface Block {
  readonly firstPoint: number;
  readonly pointCount: number;
  readonly cellCount: number;
  readonly directions: readonly Direction[];
}

export interface Grid {
  readonly dimensions: Mesh['dimensions'];
  readonly blocks: readonly Block[];
  readonly points: Float64Array;
  /** 1 for each point that `iblank` leaves out. */
  readonly blanked: Uint8Array;
}

export function describeBlocks(blockSizes: readonly number[][]): Block[] {
  let nextPoint = 0;
  return blockSizes.map((sizes) => {
    const directions = sizes
      .map((size, axis) => ({ axis, size, stride: countPoints(sizes.slice(0, axis)) }))
      .filter(({ size }) => size > 1);
    const firstPoint = nextPoint;
    const pointCount = countPoints(sizes);
    nextPoint += pointCount;
    const cellCount = countPoints(directions.map(({ size }) => size - 1));
    return { firstPoint, pointCount, cellCount, directions };
  });
}

/** Every side of every block is marked. Those that turn out to be joined make no patch. */
export function gridElements(grid: Grid): ElementMesh {
  const elements: ElementMesh = {
    dimensions: grid.dimensions,
    points: grid.points,
    cells: new ElementList(),
    markers: new ElementList(),
    zoneName: blockName,
    patchName: sideName,
  };
  const joined = joinPoints(grid);
  grid.blocks.forEach((_, index) => addBlock(elements, grid, index, joined));
  return elements;
}

const blockName = (index: number): string => `block${index + 1}`;

function sideName(group: number): string {
  const block = Math.floor(group / SIDE_NAMES.length);
  return `${blockName(block)}.${SIDE_NAMES[group % SIDE_NAMES.length]}`;
}

/** i, j or k of the point that is `offset` into its block. */
const indexAlong = ({ size, stride }: Direction, offset: number): number =>
  Math.floor(offset / stride) % size;

function joinPoints({ blocks, points, blanked }: Grid): Int32Array {
  const coincident = new CoincidentPoints(points);
  for (const { firstPoint, pointCount, directions } of blocks) {
    for (let offset = 0; offset < pointCount; offset++) {
      const point = firstPoint + offset;
      const onSide = directions.some((along) => indexAlong(along, offset) % (along.size - 1) === 0);
      if (!onSide || blanked[point]) continue;
      for (const along of directions) {
        const index = indexAlong(along, offset);
        if (index > 0) coincident.addEdge(point, point - along.stride);
        if (index < along.size - 1) coincident.addEdge(point, point + along.stride);
      }
    }
  }
  return coincident.findRepresentatives();
}

/** The corners of the element that spans these directions, counted from its lowest point. */
function cornerOffsets(directions: readonly Direction[]): number[] {
  const [i = 0, j = 0, k = 0] = directions.map(({ stride }) => stride);
  const base = [0, i, i + j, j];
  return [...base, ...base.map((offset) => offset + k)].slice(0, 2 ** directions.length);
}

function addBlock(
  { cells, markers }: ElementMesh,
  { blocks, blanked }: Grid,
  index: number,
  joined: Int32Array,
): void {
  const { firstPoint, pointCount, cellCount, directions } = blocks[index];
  const corners = new Int32Array(8);
  const add = (list: ElementList, lowest: number, offsets: number[], label: number): void => {
    for (let k = 0; k < offsets.length; k++) corners[k] = joined[lowest + offsets[k]];
    list.add(corners, offsets.length, label);
  };

  const zone = cells.labelFor([index]);
  const cellOffsets = cornerOffsets(directions);
  const sides = directions.flatMap((along) => {
    const offsets = cornerOffsets(directions.filter((other) => other !== along));
    return [0, 1].map((end) => ({
      along,
      cellIndex: end * (along.size - 2),
      offsets: offsets.map((offset) => offset + end * along.stride),
      label: markers.labelFor([SIDE_NAMES.length * index + 2 * along.axis + end]),
    }));
  });

  cells.reserve(cellCount, cellOffsets.length);
  for (let offset = 0; offset < pointCount; offset++) {
    const lowest = firstPoint + offset;
    if (directions.some((along) => indexAlong(along, offset) === along.size - 1)) continue;
    if (cellOffsets.some((corner) => blanked[lowest + corner])) continue;
    add(cells, lowest, cellOffsets, zone);
    for (const { along, cellIndex, offsets, label } of sides) {
      if (indexAlong(along, offset) === cellIndex) add(markers, lowest, offsets, label);
    }
  }
}
