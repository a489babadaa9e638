import type { CellFaces } from '../mesh/cell-faces.js';
import type { Mesh } from '../mesh/mesh.js';
import {
  allocatorOf,
  countsOf,
  commOf,
  wholeNumbers,
  newWholeNumbers,
  type WholeNumbers,
} from '../mesh/piece.js';
import { Gather } from '../parallel/gather.js';
import { VtkCells, WEDGE, WEDGE_FACES, POLYHEDRON_TYPE } from './vtk-cell.js';

/** A list of whole numbers for each cell, end to end. */
export interface CellLists {
  readonly start: Int32Array;
  readonly entries: WholeNumbers;
}

/** The cells of one slab of the whole mesh, as VTK lists them. */
export interface CellSlab {
  readonly start: number;
  readonly types: Int32Array;
  readonly points: CellLists;
  /** Those of polyhedra and wedges. The others have an empty list. */
  readonly faces: CellLists;
}

/** The numbers that describe a cell before its lists do: its type, and the lengths of those. */
const HEAD = 3;

/** Brings the cells into the whole mesh's order. The arrays are the mesh's allocator's. Collective. */
export function gatherCells(mesh: Mesh, cellFaces: CellFaces): CellSlab {
  const newArray = allocatorOf(mesh);
  const whole = countsOf(mesh);
  const newEntries = (length: number): WholeNumbers =>
    newWholeNumbers(newArray, length, whole.points);
  const own = describeCells(mesh, cellFaces, newEntries);
  const gather = new Gather(commOf(mesh), wholeNumbers(mesh, 'cells'), whole.cells);
  const count = gather.range.end - gather.range.start;
  const heads = newArray(Int32Array, HEAD * count);
  gather.collectLists({ entries: heads, width: HEAD }, { entries: own.heads, width: HEAD });
  const [points, faces] = [own.points, own.faces].map((lists, k) => {
    const start = newArray(Int32Array, count + 1);
    for (let cell = 0; cell < count; cell++)
      start[cell + 1] = start[cell] + heads[HEAD * cell + k + 1];
    const slab = { start, entries: newEntries(start[count]) };
    if (commOf(mesh).max(start[count]) > 0) gather.collectLists(slab, lists);
    return slab;
  });
  for (let cell = 0; cell < count; cell++) heads[cell] = heads[HEAD * cell];
  return { start: gather.range.start, types: heads.subarray(0, count), points, faces };
}

function describeCells(
  mesh: Mesh,
  cellFaces: CellFaces,
  newEntries: (length: number) => WholeNumbers,
): Pick<CellSlab, 'points' | 'faces'> & { heads: Int32Array } {
  const { cellCount } = mesh;
  const [cells, numbers, newArray] = [
    new VtkCells(mesh, cellFaces),
    wholeNumbers(mesh, 'points'),
    allocatorOf(mesh),
  ];
  const [heads, pointStart, faceStart] = [HEAD * cellCount, cellCount + 1, cellCount + 1].map(
    (length) => newArray(Int32Array, length),
  );
  let points = newEntries(8 * cellCount);
  const faces: number[] = [];
  for (let cell = 0, filled = 0; cell < cellCount; cell++) {
    const shape = cells.findShape(cell);
    const polyhedron = shape ? undefined : cells.polyhedron(cell);
    const corners = polyhedron?.points ?? cells.points;
    const count = shape?.pointCount ?? corners.length;
    if (filled + count > points.length) {
      const longer = newEntries(2 * (filled + count));
      longer.set(points);
      points = longer;
    }
    for (let k = 0; k < count; k++) points[filled++] = numbers[corners[k]];
    const loops =
      shape === WEDGE ? WEDGE_FACES.map((loop) => loop.map((k) => corners[k])) : polyhedron?.faces;
    if (loops) faces.push(loops.length);
    if (loops)
      for (const loop of loops) faces.push(loop.length, ...loop.map((point) => numbers[point]));
    pointStart[cell + 1] = filled;
    faceStart[cell + 1] = faces.length;
    heads[HEAD * cell] = shape && !loops ? shape.type : POLYHEDRON_TYPE;
    heads[HEAD * cell + 1] = count;
    heads[HEAD * cell + 2] = faces.length - faceStart[cell];
  }
  const entries = newEntries(faces.length);
  entries.set(faces);
  return {
    heads,
    points: { start: pointStart, entries: points },
    faces: { start: faceStart, entries },
  };
}
