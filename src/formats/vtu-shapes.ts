// The faces and centroids of cells as VTK lists them.
import {
  cross,
  inner,
  minus,
  ORIGIN,
  plus,
  times,
  vectorAt,
  type Vector,
} from '../mesh/vector-algebra.js';
import { POLYHEDRON_TYPE, WEDGE_FACES } from './vtk-cell.js';
import type { VtuGrid } from './vtu-reader.js';

const loops = (text: string): number[][] => text.split(' ').map((face) => [...face].map(Number));

/** The corners of each face, by VTK's type: tetrahedron, hexahedron, wedge and pyramid. */
const FACES: Readonly<Record<number, number[][] | undefined>> = {
  10: loops('021 013 123 203'),
  12: loops('0321 4567 0154 1265 2376 3047'),
  13: WEDGE_FACES,
  14: loops('0321 014 124 234 304'),
};

/** The points of each of a cell's faces, which all turn the same way. */
export function facesOf(grid: VtuGrid, cell: number): number[][] {
  const { types, offsets, connectivity, polyhedra } = grid;
  if (types[cell] !== POLYHEDRON_TYPE || !polyhedra) {
    const first = cell > 0 ? offsets[cell - 1] : 0;
    return (FACES[types[cell]] ?? []).map((face) => face.map((k) => connectivity[first + k]));
  }
  const { faces, faceOffsets } = polyhedra;
  let previous = cell - 1;
  while (previous >= 0 && faceOffsets[previous] < 0n) previous--;
  const stream = faces.subarray(Number(faceOffsets[previous] ?? 0), Number(faceOffsets[cell]));
  const found: number[][] = [];
  for (let at = 1; stream[at] > 0; at += stream[at] + 1) {
    found.push(Array.from(stream.subarray(at + 1, at + 1 + stream[at])));
  }
  return found;
}

/** From tetrahedra that join one corner of the cell to a fan of triangles on each face. */
export function centroidOf(grid: VtuGrid, cell: number): Vector {
  const apex = vectorAt(grid.points, grid.connectivity[grid.offsets[cell] - 1]);
  let [volume, moment] = [0, ORIGIN];
  for (const face of facesOf(grid, cell)) {
    const corners = face.map((point) => minus(vectorAt(grid.points, point), apex));
    const hub = times(1 / corners.length, corners.reduce(plus));
    corners.forEach((from, k) => {
      const to = corners[(k + 1) % corners.length];
      const piece = inner(hub, cross(from, to)) / 6;
      volume += piece;
      moment = plus(moment, times(piece / 4, plus(hub, plus(from, to))));
    });
  }
  return plus(apex, times(1 / volume, moment));
}
