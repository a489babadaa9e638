import type { FaceGeometry } from '../../mesh/geometry.js';
import { difference, dot } from '../../mesh/vectors.js';
import type { CellDiffusivity } from './diffusivity.js';

/** The depth that a cell is given, as a share of its distance, if it has none of its own. */
const SHALLOWEST = 0.05;

/**
 * The part of a cell between its centre and one face, across which the field is taken as linear:
 *
 *     φ_face − φ_cell = ± resistance q + offset·∇φ,   for the flux density q = n·Γ∇φ.
 *
 * The sign is + for the owner. The offset lies in the face, where ∇φ is the same in both materials.
 * One object is filled again for each face.
 */
export class HalfCell {
  /** Γ n */
  readonly conormal = new Float64Array(3);
  readonly offset = new Float64Array(3);
  resistance = 0;

  constructor(
    private readonly faces: FaceGeometry,
    private readonly centres: Float64Array,
    private readonly sign: 1 | -1,
  ) {}

  measure(f: number, normal: Float64Array, cell: number, diffusivity: CellDiffusivity): void {
    const { offset, conormal, sign } = this;
    this.resistance = this.depthOf(f, normal, cell) / diffusivity.conormal(conormal, cell, normal);
    for (let axis = 0; axis < 3; axis++) offset[axis] -= sign * this.resistance * conormal[axis];
  }

  /** The distance of the cell's centre from the face's plane [m]. It leaves the way to the face in `offset`. */
  depthOf(f: number, normal: Float64Array, cell: number): number {
    const { offset } = this;
    difference(offset, this.faces.centres, f, this.centres, cell);
    const distance = Math.sqrt(dot(offset, 0, offset, 0));
    const depth = this.sign * dot(offset, 0, normal, 0);
    // A flat cell is shallow too, but harmless: only a centre on or past the face needs the bound.
    return depth > 1e-9 * distance ? depth : SHALLOWEST * distance;
  }
}

/** Sets `normal` to face f's unit normal, and returns its area. */
export function unitNormal(normal: Float64Array, { areas }: FaceGeometry, f: number): number {
  const area = Math.sqrt(dot(areas, f, areas, f));
  const scale = area > 0 ? 1 / area : 0;
  for (let axis = 0; axis < 3; axis++) normal[axis] = scale * areas[3 * f + axis];
  if (area === 0) normal[0] = 1; // Nothing crosses a collapsed face, whichever way it looks.
  return area;
}
