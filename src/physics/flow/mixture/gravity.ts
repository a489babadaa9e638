import { inCells, type Indexed } from '../../../fv/fields/formulas.js';
import type { FlowFaces } from '../../../fv/flow/faces.js';
import { skewedCellsOf } from '../../../fv/gradients/smoothed-gradient.js';
import type { Property } from '../../../fv/property.js';
import { dot, difference } from '../../../mesh/vectors.js';
import type { MixtureSettings } from '../../multiphase/schema.js';
import { vectorProperty } from '../boundaries/patches.js';

const ORIGIN = new Float64Array(3);
/** The sine of the slope from one cell to the next: up to the first they lie level, and from the second one is on top. */
const SLOPES = [0.1, 0.5];
/** The volume of a tetrahedron reaches this share further up and down than the centres of its faces do. */
const TETRAHEDRAL_REACH = 0.25;

export class Gravity {
  readonly vector = new Float64Array(3);
  /** g·d across each face, which is the form in which pressure can balance it exactly. */
  readonly faceBodyForce: Float64Array;
  /** That of the shortest waves on an interface between the lightest and heaviest phase [1/s]. */
  frequency = 0;
  /** The same from each face's owner to its centre, and the most that this is for any face of a cell. */
  readonly toFaces: Float64Array;
  readonly halfHeights: Float64Array;
  /** 1 where the owner is the upper cell of a face and −1 where it is the lower, fading to 0 where they lie level. */
  readonly faceSigns: Float64Array;
  /** How far up its lower cell each face lies, from 0 at the centre to 1 at the top. It has the sign of g·d. */
  readonly faceHeights: Float64Array;
  /** The upper and the lower cell of each face. */
  readonly upper: Int32Array;
  readonly lower: Int32Array;
  private readonly parts: readonly Property[];
  private readonly contrast: number;

  constructor(
    private readonly faces: FlowFaces,
    { gravity, phases }: MixtureSettings,
  ) {
    this.parts = gravity ? vectorProperty(faces.mesh, gravity, ['gravity']) : [];
    [this.faceBodyForce, this.toFaces, this.faceSigns, this.faceHeights] = [0, 1, 2, 3].map(() =>
      faces.newArray(),
    );
    this.halfHeights = faces.mesh.newCellArray();
    [this.upper, this.lower] = [0, 1].map(() => faces.newIndices());
    const densities = Object.values(phases).flatMap(({ density, frozen }) =>
      frozen ? [] : density,
    );
    const [light, heavy] = [Math.min(...densities), Math.max(...densities)];
    this.contrast = (heavy - light) / (heavy + light);
  }

  /** A cell array's entry in the upper cell of each face, for a formula. It needs a fresh halo. */
  readonly above = (values: Float64Array): Indexed => ({ values, indices: this.upper });

  readonly below = (values: Float64Array): Indexed => ({ values, indices: this.lower });

  at(time: number): number[] {
    return this.parts.map((part) => part.at({ points: ORIGIN, time }, 0, NaN));
  }

  /** Collective. */
  update(time: number): void {
    const { faces, vector, faceBodyForce, toFaces, halfHeights } = this;
    const now = this.at(time);
    if (now.every((part, axis) => part === vector[axis])) return;
    vector.set(now);
    const d = new Float64Array(3);
    const { mesh } = faces;
    const [, owner, neighbour] = faces.all;
    let steepest = 0;
    halfHeights.fill(0);
    for (let face = 0; face < faces.count; face++) {
      const [P, N] = [owner[face], neighbour[face]];
      faces.wayAcross(d, face);
      const fall = (faceBodyForce[face] = dot(vector, 0, d, 0));
      const square = dot(d, 0, d, 0);
      const slope = Math.abs(fall) / Math.sqrt(square * dot(vector, 0, vector, 0)) || 0;
      this.faceSigns[face] =
        Math.sign(fall) * Math.min(1, Math.max(0, (slope - SLOPES[0]) / (SLOPES[1] - SLOPES[0])));
      [this.upper[face], this.lower[face]] = fall > 0 ? [P, N] : [N, P];
      if (face < mesh.inner.count) {
        steepest = Math.max(steepest, Math.abs(fall) / square);
        difference(d, mesh.innerGeometry.centres, face, mesh.centres, P);
        toFaces[face] = dot(vector, 0, d, 0);
        halfHeights[N] = Math.max(halfHeights[N], Math.abs(toFaces[face] - fall));
      } else toFaces[face] = fall;
      halfHeights[P] = Math.max(halfHeights[P], Math.abs(toFaces[face]));
    }
    if (mesh.dimensions === 3)
      inCells(
        mesh,
      )`${halfHeights} *= 1 + ${TETRAHEDRAL_REACH} * min(1, ${skewedCellsOf(mesh) ?? 0})`;
    mesh.exchange(halfHeights);
    for (let f = 0; f < mesh.inner.count; f++) {
      const fall = faceBodyForce[f];
      const height = fall > 0 ? Math.max(0, fall - toFaces[f]) : Math.min(0, toFaces[f]);
      this.faceHeights[f] = height / halfHeights[this.lower[f]] || 0;
    }
    this.frequency = Math.sqrt(this.contrast * mesh.comm.max(steepest));
  }
}
