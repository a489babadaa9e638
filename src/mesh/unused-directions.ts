import { gatherAll } from '../parallel/gather-all.js';
import type { CellFaces } from './cell-faces.js';
import { measureListedFaces } from './measure.js';
import type { MeshPiece, Mesh } from './mesh.js';
import { dot } from './vectors.js';

function normalised(vector: Float64Array): Float64Array {
  const length = Math.hypot(...vector);
  return vector.map((component) => component / length);
}

/** One unit vector for each pair of opposite empty or wedge faces that the mesh's first cell has. Collective. */
export function findUnusedDirections(piece: MeshPiece, cellFaces: CellFaces): Float64Array[] {
  const { comm, cells } = piece.addressing;
  const found = gatherAll(
    comm,
    cells[0] === 0 ? ofFirstCell(piece, cellFaces).flatMap((one) => [...one]) : [],
  );
  return Array.from({ length: found.length / 3 }, (_, k) => found.slice(3 * k, 3 * k + 3));
}

function ofFirstCell(mesh: Mesh, cellFaces: CellFaces): Float64Array[] {
  const patches = mesh.patches.filter(({ kind }) => kind === 'empty' || kind === 'wedge');
  const isHidden = (face: number): boolean =>
    patches.some(({ start, count }) => face >= start && face < start + count);
  const faces = cellFaces.faces.slice(0, cellFaces.start[1]).filter(isHidden);
  const { areas } = measureListedFaces(mesh, faces);
  const normals = Array.from(faces, (_, f) => normalised(areas.slice(3 * f, 3 * f + 3)));

  const directions: Float64Array[] = [];
  while (normals.length >= 2) {
    const normal = normals.pop() as Float64Array;
    normals.sort((a, b) => dot(b, 0, normal, 0) - dot(a, 0, normal, 0));
    const opposite = normals.pop() as Float64Array;
    directions.push(normalised(normal.map((component, axis) => component - opposite[axis])));
  }
  return directions;
}
