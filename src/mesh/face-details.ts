// What flows need to know of faces, besides their areas and centres. Faces are counted as a face
// array counts them: the inner ones, then those of the boundary.
import { copyPolygons, type Polygons } from './faces.js';
import type { Topology } from './topology.js';
import type { Mesh, MeshPiece } from './mesh.js';
import { cornersOf } from './shapes.js';
import type { Vector } from './vector-algebra.js';

/** The faces over which values will be averaged. */
export type FaceDetail = 'boundary' | 'all';

/** A direction with less than this share of a face's extent is rounding noise. */
const FLAT = 1e-12;

export class FaceDetails {
  /** The number n that each face has in the whole mesh, or −1 − n if it is turned over. */
  readonly globalFace: Float64Array;
  readonly totalFaces: number;
  /** Two vectors a and b for each face, with a aᵀ + b bᵀ the mean of r rᵀ about its centre. */
  private readonly spreads: Float64Array;
  private readonly firstSpread: number;
  /** Those of the boundary's faces, and then of the inner ones that may lie between zones. */
  private readonly polygons: Polygons;
  private readonly betweenZones = new Map<number, number>();
  private readonly innerCount: number;

  constructor(mesh: MeshPiece, topology: Topology, detail: FaceDetail) {
    const { inner, boundary } = topology.sources;
    const innerCount = (this.innerCount = inner.faces.length);
    const { faces: numbers, whole } = mesh.addressing;
    const sources = new Int32Array(innerCount + boundary.faces.length);
    for (let k = 0; k < innerCount; k++) sources[inner.slots[k]] = inner.faces[k];
    sources.set(boundary.faces, innerCount);
    this.totalFaces = whole.faces;
    this.globalFace = new Float64Array(sources.length);
    sources.forEach(
      (face, k) => (this.globalFace[k] = face < 0 ? -1 - numbers[~face] : numbers[face]),
    );
    const kept = [...boundary.faces];
    for (const face of facesBetweenZones(topology)) {
      this.betweenZones.set(face, kept.length);
      kept.push(sources[face] < 0 ? ~sources[face] : sources[face]);
    }
    this.polygons = copyPolygons(mesh, kept);

    this.firstSpread = detail === 'all' ? 0 : innerCount;
    const spread = sources.subarray(this.firstSpread);
    this.spreads = new Float64Array(6 * spread.length);
    const moments = new Float64Array(9);
    spread.forEach((face, k) => {
      findMoments(moments, mesh, face < 0 ? ~face : face);
      factor(this.spreads, 6 * k, moments);
    });
  }

  /** The corners of a face on the boundary or between zones, anticlockwise seen from outside its owner. `~face` turns it over. */
  polygon(face: number): Vector[] {
    if (face < 0) return this.polygon(~face).reverse();
    if (face >= this.innerCount) return cornersOf(this.polygons, face - this.innerCount);
    const corners = cornersOf(this.polygons, this.betweenZones.get(face) as number);
    return this.globalFace[face] < 0 ? corners.reverse() : corners;
  }

  /** Sets four points, whose plain mean of a quadratic is its mean over face f. */
  quadrature(points: Float64Array, f: number, centres: Float64Array, item: number): void {
    const at = 6 * (f - this.firstSpread);
    for (let k = 0; k < 6; k++) {
      const reach = Math.SQRT2 * this.spreads[at + k];
      points[k] = centres[3 * item + (k % 3)] + reach;
      points[6 + k] = centres[3 * item + (k % 3)] - reach;
    }
  }
}

/** A face on a cut counts too, since the zone beyond it is not known. */
function facesBetweenZones({ zones, inner, globalCell }: Topology): number[] {
  if (zones.size === 0) return [];
  const faces = new Set<number>();
  const isMember = new Uint8Array(globalCell.length);
  for (const cells of zones.values()) {
    isMember.fill(0);
    for (const cell of cells) isMember[cell] = 1;
    for (let f = 0; f < inner.count; f++)
      if (isMember[inner.owner[f]] !== isMember[inner.neighbour[f]]) faces.add(f);
  }
  return [...faces];
}

const [a, b, mean] = [0, 1, 2].map(() => new Float64Array(3));

/** The mean of r rᵀ about the centroid, from a fan of triangles about the first point. */
function findMoments(moments: Float64Array, mesh: Mesh, face: number): void {
  const { points, faceStart, facePoints } = mesh;
  const apex = 3 * facePoints[faceStart[face]];
  let total = 0;
  moments.fill(0);
  mean.fill(0);
  for (let k = faceStart[face] + 1; k + 1 < faceStart[face + 1]; k++) {
    for (let i = 0; i < 3; i++) {
      a[i] = points[3 * facePoints[k] + i] - points[apex + i];
      b[i] = points[3 * facePoints[k + 1] + i] - points[apex + i];
    }
    const x = a[1] * b[2] - a[2] * b[1];
    const y = a[2] * b[0] - a[0] * b[2];
    const z = a[0] * b[1] - a[1] * b[0];
    const area = Math.sqrt(x * x + y * y + z * z);
    total += area;
    for (let i = 0; i < 3; i++) {
      mean[i] += (area * (a[i] + b[i])) / 3;
      for (let j = 0; j < 3; j++) {
        moments[3 * i + j] +=
          (area * (a[i] * a[j] + b[i] * b[j] + (a[i] + b[i]) * (a[j] + b[j]))) / 12;
      }
    }
  }
  for (let k = 0; total > 0 && k < 9; k++) {
    moments[k] = (moments[k] - (mean[Math.floor(k / 3)] * mean[k % 3]) / total) / total;
  }
}

/** The first two columns of a pivoted Cholesky factor. */
function factor(out: Float64Array, at: number, moments: Float64Array): void {
  const extent = moments[0] + moments[4] + moments[8];
  for (let column = at; column < at + 6; column += 3) {
    let pivot = moments[4] > moments[0] ? 1 : 0;
    if (moments[8] > moments[4 * pivot]) pivot = 2;
    if (!(moments[4 * pivot] > FLAT * extent)) return;
    for (let i = 0; i < 3; i++)
      out[column + i] = moments[3 * i + pivot] / Math.sqrt(moments[4 * pivot]);
    for (let k = 0; k < 9; k++)
      moments[k] -= out[column + Math.floor(k / 3)] * out[column + (k % 3)];
  }
}
