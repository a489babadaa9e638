import type { FlowFaces } from '../../../fv/flow/faces.js';
import type { Property } from '../../../fv/property.js';
import { dot } from '../../../mesh/vectors.js';
import type { MixtureSettings } from '../../multiphase/schema.js';
import { vectorProperty } from '../boundaries/patches.js';

const ORIGIN = new Float64Array(3);

export class Gravity {
  readonly vector = new Float64Array(3);
  /** g·d across each face, which is the form in which pressure can balance it exactly. */
  readonly faceBodyForce: Float64Array;
  /** That of the shortest waves on an interface between the lightest and heaviest phase [1/s]. */
  frequency = 0;
  private readonly parts: readonly Property[];
  private readonly contrast: number;

  constructor(
    private readonly faces: FlowFaces,
    { gravity, phases }: MixtureSettings,
  ) {
    this.parts = gravity ? vectorProperty(faces.mesh, gravity, ['gravity']) : [];
    this.faceBodyForce = faces.newArray();
    const densities = Object.values(phases).flatMap(({ density, frozen }) =>
      frozen ? [] : density,
    );
    const [light, heavy] = [Math.min(...densities), Math.max(...densities)];
    this.contrast = (heavy - light) / (heavy + light);
  }

  at(time: number): number[] {
    return this.parts.map((part) => part.at({ points: ORIGIN, time }, 0, NaN));
  }

  /** Collective. */
  update(time: number): void {
    const { faces, vector, faceBodyForce } = this;
    const now = this.at(time);
    if (now.every((part, axis) => part === vector[axis])) return;
    vector.set(now);
    const d = new Float64Array(3);
    let steepest = 0;
    for (let face = 0; face < faces.count; face++) {
      faces.wayAcross(d, face);
      faceBodyForce[face] = dot(vector, 0, d, 0);
      if (face < faces.mesh.inner.count)
        steepest = Math.max(steepest, Math.abs(faceBodyForce[face]) / dot(d, 0, d, 0));
    }
    this.frequency = Math.sqrt(this.contrast * faces.mesh.comm.max(steepest));
  }
}
