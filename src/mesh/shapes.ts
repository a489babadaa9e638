import type { Polygons } from './faces.js';
import type { FaceSources } from './geometry.js';
import type { InnerFaces } from './local-faces.js';
import type { Mesh } from './mesh.js';
import { cross, inner, minus, norm, vectorAt, type Vector } from './vector-algebra.js';

/** What shapes need of a subdomain. */
interface ShapedMesh {
  readonly cellCount: number;
  readonly centres: Float64Array;
  readonly inner: InnerFaces;
  readonly boundary: { readonly count: number; readonly owner: Int32Array };
}

/** A triangle or a tetrahedron, with its share of the face or the cell that it is part of. */
export interface Simplex {
  readonly corners: readonly Vector[];
  readonly share: number;
}

export function cornersOf({ points, faceStart, facePoints }: Polygons, face: number): Vector[] {
  return Array.from(facePoints.subarray(faceStart[face], faceStart[face + 1]), (point) =>
    vectorAt(points, point),
  );
}

function normalised(simplices: readonly Simplex[]): Simplex[] {
  const total = simplices.reduce((sum, { share }) => sum + share, 0);
  return simplices.map(({ corners, share }) => ({ corners, share: share / total }));
}

export type Element = 'cell' | 'face';

/** The corners of a subdomain's cells and boundary faces. */
export interface Shapes {
  /** Sets `box` to the least x, y and z of an element, and then the greatest. */
  findBox(box: Float64Array, kind: Element, i: number): void;
  simplices(kind: Element, i: number): Simplex[];
}

/** Those of a part of the subdomain, given the whole's number for each of its elements. */
export function shapesOfPart(whole: Shapes, numbers: Record<Element, ArrayLike<number>>): Shapes {
  return {
    findBox: (box, kind, i) => whole.findBox(box, kind, numbers[kind][i]),
    simplices: (kind, i) => whole.simplices(kind, numbers[kind][i]),
  };
}

/** It keeps the polygons of the rank's piece. */
export class PolygonShapes implements Shapes {
  private readonly polygons: Polygons;
  /** The piece's number for each inner, boundary and hidden face. */
  private readonly faces: Record<'inner' | 'boundary' | 'hidden', Int32Array>;
  /** Those of each owned cell, listed when first needed. */
  private cellFaces?: { start: Int32Array; faces: Int32Array };

  constructor(
    private readonly mesh: ShapedMesh,
    { points, faceStart, facePoints }: Mesh,
    sources: Record<'inner' | 'boundary' | 'hidden', FaceSources>,
    private readonly hiddenOwner: Int32Array,
  ) {
    this.polygons = { points, faceStart, facePoints };
    const listed = ({ faces, slots }: FaceSources): Int32Array => {
      const list = new Int32Array(faces.length);
      faces.forEach((face, k) => (list[slots[k]] = face < 0 ? ~face : face));
      return list;
    };
    this.faces = {
      inner: listed(sources.inner),
      boundary: listed(sources.boundary),
      hidden: listed(sources.hidden),
    };
  }

  findBox(box: Float64Array, kind: Element, i: number): void {
    const { points, faceStart, facePoints } = this.polygons;
    box.fill(Infinity, 0, 3).fill(-Infinity, 3);
    for (const face of kind === 'cell' ? this.facesOf(i) : [this.faces.boundary[i]]) {
      for (let k = faceStart[face]; k < faceStart[face + 1]; k++) {
        for (let axis = 0; axis < 3; axis++) {
          box[axis] = Math.min(box[axis], points[3 * facePoints[k] + axis]);
          box[3 + axis] = Math.max(box[3 + axis], points[3 * facePoints[k] + axis]);
        }
      }
    }
  }

  simplices(kind: Element, i: number): Simplex[] {
    if (kind === 'face') {
      const triangles = this.trianglesOf(this.faces.boundary[i]);
      return normalised(
        triangles.map(([a, b, c]) => ({
          corners: [a, b, c],
          share: norm(cross(minus(b, a), minus(c, a))),
        })),
      );
    }
    const apex = vectorAt(this.mesh.centres, i);
    return normalised(
      [...this.facesOf(i)]
        .flatMap((face) => this.trianglesOf(face))
        .map(([a, b, c]) => ({
          corners: [apex, a, b, c],
          share: Math.abs(inner(minus(a, apex), cross(minus(b, a), minus(c, a)))),
        })),
    );
  }

  private trianglesOf(face: number): Vector[][] {
    const [first, ...others] = cornersOf(this.polygons, face);
    return others.slice(1).map((corner, k) => [first, others[k], corner]);
  }

  private facesOf(cell: number): Int32Array {
    const { start, faces } = (this.cellFaces ??= this.listCellFaces());
    return faces.subarray(start[cell], start[cell + 1]);
  }

  private listCellFaces(): { start: Int32Array; faces: Int32Array } {
    const {
      inner: { owner, neighbour },
      boundary,
      cellCount,
    } = this.mesh;
    const sides = [
      [owner, this.faces.inner],
      [neighbour, this.faces.inner],
      [boundary.owner, this.faces.boundary],
      [this.hiddenOwner, this.faces.hidden],
    ];
    const start = new Int32Array(cellCount + 1);
    for (const [cells] of sides) for (const cell of cells) if (cell < cellCount) start[cell + 1]++;
    for (let cell = 0; cell < cellCount; cell++) start[cell + 1] += start[cell];
    const [faces, next] = [new Int32Array(start[cellCount]), start.slice()];
    for (const [cells, numbers] of sides)
      cells.forEach((cell, k) => cell < cellCount && (faces[next[cell]++] = numbers[k]));
    return { start, faces };
  }
}
