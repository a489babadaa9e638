import type { VectorField } from '../../../fv/fields/vector-field.js';
import { property, type Property } from '../../../fv/property.js';
import type { FaceDetails } from '../../../mesh/face-details.js';
import type { MeshPart } from '../../../mesh/part.js';
import type { Subdomain } from '../../../mesh/subdomain.js';
import { dot } from '../../../mesh/vectors.js';
import { countFrom } from '../../../support/count-from.js';
import { vectorProperty, type FlowPatch } from './patches.js';

/** The faces of all the patches that have one condition. */
export interface Opening {
  readonly patch: FlowPatch;
  readonly faces: readonly number[];
}

export function findOpenings({ boundary }: Subdomain, patches: readonly FlowPatch[]): Opening[] {
  const byKey = new Map<unknown, Opening>();
  boundary.patches.forEach(({ start, end }, k) => {
    const name = patches[k].key[1];
    byKey.set(name, {
      patch: patches[k],
      faces: [...(byKey.get(name)?.faces ?? []), ...countFrom(start, end - start)],
    });
  });
  return [...byKey.values()];
}

export const areaOf = ({ boundary: { areas } }: Subdomain, f: number): number =>
  Math.sqrt(dot(areas, f, areas, f));

/** Sets the flux through each of an opening's faces. Collective. */
export type FlowRule = (out: Float64Array, time: number) => void;

const ORIGIN = new Float64Array(3);

/** The volume that a key's mass flow stands for, in the part of the body that is meshed. */
export function volumeRate(
  mesh: Subdomain,
  patch: FlowPatch,
  name: 'massInflow' | 'massOutflow',
  density: number,
): (time: number) => number {
  const rate = property(patch[name] ?? 0, [...patch.key, name], 'nonNegative');
  return (time) => rate.at({ points: ORIGIN, time }, 0, NaN) / (density * mesh.multiplicity);
}

/** For an opening whose flow does not depend on the flow inside. */
export function givenFlow(
  part: MeshPart,
  { patch, faces }: Opening,
  density: number,
): FlowRule | undefined {
  const { mesh } = part;
  if (patch.massInflow !== undefined) {
    const rate = volumeRate(mesh, patch, 'massInflow', density);
    const area = mesh.comm.sum(faces.reduce((sum, f) => sum + areaOf(mesh, f), 0));
    return (out, time) => faces.forEach((f) => (out[f] = (-rate(time) * areaOf(mesh, f)) / area));
  }
  if (!patch.velocity) return undefined;

  // The mean over each face, so that a parabola brings exactly its flow rate on any mesh.
  const velocity = vectorProperty(mesh, patch.velocity, [...patch.key, 'velocity']);
  const { areas, centres } = mesh.boundary;
  const details = part.whole.faceDetails as FaceDetails;
  const points = new Float64Array(12);
  const mean = (component: Property, time: number): number =>
    component.constant ??
    [0, 1, 2, 3].reduce((sum, k) => sum + component.at({ points, time }, k, NaN), 0) / 4;
  return (out, time) => {
    for (const f of faces) {
      details.quadrature(points, part.wholeFace(mesh.inner.count + f), centres, f);
      out[f] = velocity.reduce(
        (flux, component, axis) => flux + areas[3 * f + axis] * mean(component, time),
        0,
      );
    }
  };
}

/** Lets `total` out through some faces, with the profile of the flow inside as far as it can. Collective. */
export function draw(
  out: Float64Array,
  faces: readonly number[],
  velocity: VectorField,
  total: number,
): void {
  const { mesh } = velocity;
  const sums = new Float64Array(2);
  for (const f of faces) {
    sums[0] += out[f] = Math.max(0, velocity.along(mesh.boundary.owner[f], mesh.boundary.areas, f));
    sums[1] += areaOf(mesh, f);
  }
  mesh.comm.sumEach(sums);
  const [arriving, area] = sums;
  const share = arriving > total && arriving > 0 ? Math.max(0, total) / arriving : 1;
  for (const f of faces)
    out[f] = share * out[f] + ((total - share * arriving) * areaOf(mesh, f)) / area;
}
