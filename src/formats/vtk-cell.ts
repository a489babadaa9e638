import type { CellFaces } from '../mesh/cell-faces.js';
import { pointsOfFace } from '../mesh/faces.js';
import type { Mesh } from '../mesh/mesh.js';

/** A standard VTK cell: a base with an edge rising from each corner, to an apex or to a top. */
export interface Shape {
  readonly type: number;
  readonly baseSize: number;
  readonly pointCount: number;
  /** Whether VTK lists the base anticlockwise as seen from outside the cell. */
  readonly baseFacesOut: boolean;
}

const TETRAHEDRON: Shape = { type: 10, baseSize: 3, pointCount: 4, baseFacesOut: false };
const HEXAHEDRON: Shape = { type: 12, baseSize: 4, pointCount: 8, baseFacesOut: false };
/** VTK 9.7 numbers a wedge's points the other way round from 9.1, so one is written as a polyhedron. */
export const WEDGE: Shape = { type: 13, baseSize: 3, pointCount: 6, baseFacesOut: true };
const PYRAMID: Shape = { type: 14, baseSize: 4, pointCount: 5, baseFacesOut: false };

export const POLYHEDRON_TYPE = 42;

/** The corners of each of a wedge's faces, anticlockwise seen from outside. */
export const WEDGE_FACES = [
  [0, 1, 2],
  [3, 5, 4],
  [0, 3, 4, 1],
  [1, 4, 5, 2],
  [2, 5, 3, 0],
];

export interface Polyhedron {
  readonly points: readonly number[];
  /** Each one's points, anticlockwise seen from outside. */
  readonly faces: readonly number[][];
}

/** Turns cells that are lists of faces into the cells that VTK knows. */
export class VtkCells {
  /** The points of the shape last found, in VTK's order. */
  readonly points = new Int32Array(8);

  private readonly mesh: Mesh;
  private readonly cellFaces: CellFaces;

  constructor(mesh: Mesh, cellFaces: CellFaces) {
    this.mesh = mesh;
    this.cellFaces = cellFaces;
  }

  /** The cell's standard shape, if it has one. Fills `points`. */
  findShape(cell: number): Shape | undefined {
    const shape = this.shapeByFaceSizes(cell);
    if (!shape) return undefined;
    const base = this.setBase(cell, shape);
    // Face sizes are not proof: a pyramid with a hanging node has those of a wedge.
    return this.setTop(cell, base, shape.baseSize) ? shape : undefined;
  }

  polyhedron(cell: number): Polyhedron {
    const {
      mesh,
      cellFaces: { start, faces },
    } = this;
    const loops = Array.from(faces.subarray(start[cell], start[cell + 1]), (face) => {
      const loop = [...pointsOfFace(mesh, face)];
      return mesh.owner[face] === cell ? loop : loop.reverse();
    });
    return { points: [...new Set(loops.flat())], faces: loops };
  }

  private shapeByFaceSizes(cell: number): Shape | undefined {
    const { faceStart } = this.mesh;
    const { start, faces } = this.cellFaces;
    let triangles = 0;
    let quadrilaterals = 0;
    for (let slot = start[cell], end = start[cell + 1]; slot < end; slot++) {
      const face = faces[slot];
      const size = faceStart[face + 1] - faceStart[face];
      if (size === 4) quadrilaterals++;
      else if (size === 3) triangles++;
      else return undefined;
    }
    if (triangles === 0 && quadrilaterals === 6) return HEXAHEDRON;
    if (triangles === 4 && quadrilaterals === 0) return TETRAHEDRON;
    if (triangles === 2 && quadrilaterals === 3) return WEDGE;
    if (triangles === 4 && quadrilaterals === 1) return PYRAMID;
    return undefined;
  }

  /** Lists the points of the first face that can serve as the base, and returns that face. */
  private setBase(cell: number, { baseSize, baseFacesOut }: Shape): number {
    const { faceStart, facePoints, owner } = this.mesh;
    const { start, faces } = this.cellFaces;
    let slot = start[cell];
    while (faceStart[faces[slot] + 1] - faceStart[faces[slot]] !== baseSize) slot++;

    const base = faces[slot];
    const first = faceStart[base];
    const asStored = (owner[base] === cell) === baseFacesOut;
    for (let corner = 0; corner < baseSize; corner++) {
      this.points[corner] = facePoints[first + (asStored ? corner : baseSize - 1 - corner)];
    }
    return base;
  }

  /** Lists the point above each corner after the base. False unless each has exactly one. */
  private setTop(cell: number, base: number, baseSize: number): boolean {
    const { faceStart, facePoints } = this.mesh;
    const { start, faces } = this.cellFaces;
    const { points } = this;
    const a = points[0];
    const b = points[1];
    const c = points[2];
    const d = points[baseSize - 1]; // a triangle repeats its last corner

    for (let slot = start[cell], endSlot = start[cell + 1]; slot < endSlot; slot++) {
      const face = faces[slot];
      if (face === base) continue;
      const end = faceStart[face + 1];
      let previous = facePoints[end - 2];
      let point = facePoints[end - 1];
      for (let at = faceStart[face]; at < end; at++) {
        const next = facePoints[at];
        const corner = cornerOf(point, a, b, c, d);
        if (corner >= 0) {
          // A side passes through a corner along one edge of the base and one that rises from it.
          const nextIsAbove = cornerOf(next, a, b, c, d) < 0;
          const previousIsAbove = cornerOf(previous, a, b, c, d) < 0;
          if (nextIsAbove === previousIsAbove) return false;
          points[baseSize + corner] = nextIsAbove ? next : previous;
        }
        previous = point;
        point = next;
      }
    }
    return true;
  }
}

/** Which corner of the base abcd a point is, or −1. Scalars are much faster here than a list. */
function cornerOf(point: number, a: number, b: number, c: number, d: number): number {
  if (point === a) return 0;
  if (point === b) return 1;
  if (point === c) return 2;
  return point === d ? 3 : -1;
}
