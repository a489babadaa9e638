import type { Range } from '../support/crew.js';
import { POLYHEDRON_TYPE, WEDGE, WEDGE_FACES } from './vtk-cell.js';
import type { VtkCells } from './vtk-cell.js';
import type { VtuFile } from './vtu-file.js';
import type { VtuLayout } from './vtu-layout.js';

/** VTK's face offset for a cell that is not a polyhedron. */
const NO_FACES = -1;
const WEDGE_STREAM_LENGTH = 1 + WEDGE_FACES.length + WEDGE_FACES.flat().length;

export function countConnectivity(cells: VtkCells, { start, end }: Range): number {
  let count = 0;
  for (let cell = start; cell < end; cell++) count += cells.countPoints(cell);
  return count;
}

/** Writes each cell's type and points. Returns the length of the face list that they need. */
export function writeCells(
  file: VtuFile,
  layout: VtuLayout,
  cells: VtkCells,
  { start, end }: Range,
  connectivityBefore: number,
): number {
  const connectivity = file.integerWriter(layout.connectivity, connectivityBefore);
  const offsets = file.integerWriter(layout.offsets, start);
  const types = file.integerWriter(layout.types, start);

  let offset = connectivityBefore;
  let facesLength = 0;
  for (let cell = start; cell < end; cell++) {
    const shape = cells.findShape(cell);
    if (shape) {
      connectivity.int32s(cells.points, shape.pointCount);
      offset += shape.pointCount;
      if (shape === WEDGE) facesLength += WEDGE_STREAM_LENGTH;
    } else {
      const { points, faceStream } = cells.polyhedron(cell);
      connectivity.int32s(points, points.length);
      offset += points.length;
      facesLength += faceStream.length;
    }
    types.uint8(shape && shape !== WEDGE ? shape.type : POLYHEDRON_TYPE);
    offsets.int32(offset);
  }
  for (const writer of [connectivity, offsets, types]) writer.flush();
  return facesLength;
}

/** Writes the faces of wedges, and of the cells that have no standard shape. */
export function writePolyhedra(
  file: VtuFile,
  { polyhedra }: VtuLayout,
  cells: VtkCells,
  { start, end }: Range,
  facesBefore: number,
): void {
  if (!polyhedra) return;
  const faces = file.integerWriter(polyhedra.faces, facesBefore);
  const offsets = file.integerWriter(polyhedra.offsets, start);

  let offset = facesBefore;
  for (let cell = start; cell < end; cell++) {
    const shape = cells.findShape(cell);
    if (shape === WEDGE) {
      faces.int32(WEDGE_FACES.length);
      for (const corners of WEDGE_FACES) {
        faces.int32(corners.length);
        for (const corner of corners) faces.int32(cells.points[corner]);
      }
      offsets.int64((offset += WEDGE_STREAM_LENGTH));
    } else if (shape) {
      offsets.int64(NO_FACES);
    } else {
      const { faceStream } = cells.polyhedron(cell);
      faces.int32s(faceStream, faceStream.length);
      offset += faceStream.length;
      offsets.int64(offset);
    }
  }
  for (const writer of [faces, offsets]) writer.flush();
}
