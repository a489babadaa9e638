import { assembleMesh } from '../../mesh/assemble/assemble.js';
import type { ElementMesh } from '../../mesh/assemble/elements.js';
import { findFlatAxes } from '../../mesh/assemble/extrude.js';
import type { Mesh } from '../../mesh/mesh.js';
import { AXES } from '../../support/axes.js';
import { plural } from '../../support/format.js';
import { scanFile } from '../byte-scanner.js';
import type { ByteScanner } from '../byte-scanner.js';
import type { MeshReading } from '../mesh-reading.js';
import { describeBlocks, gridElements } from './blocks.js';
import type { Block, Grid } from './blocks.js';
import { recogniseLayout, recordSize } from './layout.js';
import type { Layout } from './layout.js';

/** Reads a whole Plot3D grid of any variant. Blocks become zones, and their free sides patches. */
export function readPlot3d(path: string, reading: MeshReading): Mesh {
  return scanFile(path, (scanner) => {
    const layout = recogniseLayout(scanner);
    const blocks = describeBlocks(layout.blockSizes);
    const dimensions = commonDimensions(scanner, blocks);
    const cellCount = blocks.reduce((sum, block) => sum + block.cellCount, 0);
    reading.expectCells(cellCount);

    const pointCount = blocks.reduce((sum, block) => sum + block.pointCount, 0);
    const points = new Float64Array(3 * pointCount);
    const grid: Grid = { dimensions, blocks, points, blanked: new Uint8Array(pointCount) };
    for (const block of blocks) readBlock(grid, block, scanner, layout);

    const elements = gridElements(grid);
    const plane = turnIntoPlane(elements);
    if (plane)
      reading.notice(`${path}: the grid lies in the ${plane} plane, which is taken as x-y.`);
    if (elements.cells.count === 0) {
      scanner.fail('iblank leaves out every cell. Export the grid without it.');
    }
    if (elements.cells.count < cellCount) {
      reading.notice(
        `${path}: iblank leaves out ${plural(cellCount - elements.cells.count, 'cell')}. ` +
          'The faces that this lays bare form the patch "unnamed".',
      );
    }
    return assembleMesh(elements, path).mesh;
  });
}

/** Aerofoil grids often lie in x and z. Returns the plane that a surface has been turned from, if any. */
function turnIntoPlane(elements: ElementMesh): string | undefined {
  const { dimensions, points } = elements;
  const flat = dimensions === 2 ? findFlatAxes(elements) : [];
  if (flat.length !== 1 || flat[0] === 2) return undefined;
  for (let at = 0; at < points.length; at += 3) {
    points.copyWithin(at + flat[0], at + flat[0] + 1, at + 3);
    points[at + 2] = 0;
  }
  return AXES.toSpliced(flat[0], 1).join('-');
}

function commonDimensions(scanner: ByteScanner, blocks: readonly Block[]): Mesh['dimensions'] {
  const dimensions = blocks[0].directions.length;
  const odd = blocks.findIndex(({ directions }) => directions.length !== dimensions);
  if (odd >= 0) {
    scanner.fail(
      `block 1 is ${dimensions}D, but block ${odd + 1} is ${blocks[odd].directions.length}D. ` +
        'Export only the blocks that hold cells.',
    );
  }
  if (dimensions === 1 || dimensions === 2 || dimensions === 3) return dimensions;
  return scanner.fail('the blocks are single points, with no cells. Export the grid again.');
}

/** All x, then all y, and so on. */
function readBlock(
  { points, blanked }: Grid,
  { firstPoint, pointCount }: Block,
  scanner: ByteScanner,
  layout: Layout,
): void {
  const { encoding, axes, hasBlanks } = layout;
  const end = firstPoint + pointCount;
  const passFrame = (): void => {
    if (encoding.frame(recordSize(layout, pointCount))) return;
    scanner.fail('the length of this record does not suit its block. Write the file again.');
  };

  passFrame();
  for (let axis = 0; axis < axes; axis++) {
    for (let point = firstPoint; point < end; point++) {
      const value = encoding.real();
      if (!Number.isFinite(value)) scanner.fail(`a point lies at ${value}. Make the grid again.`);
      points[3 * point + axis] = value;
    }
  }
  if (hasBlanks) {
    for (let point = firstPoint; point < end; point++) {
      blanked[point] = encoding.integer() === 0 ? 1 : 0;
    }
  }
  passFrame();
}
