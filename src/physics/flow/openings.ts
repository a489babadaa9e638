import type { FaceFlux } from '../../fv/face-flux.js';
import type { Velocity } from '../../fv/flow/velocity.js';
import { property, type Property } from '../../fv/property.js';
import type { FaceDetails } from '../../mesh/face-details.js';
import type { MeshPart } from '../../mesh/part.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { dot } from '../../mesh/vectors.js';
import { countFrom } from '../../support/count-from.js';
import { isOpen, vectorProperty, type FlowPatch } from './patches.js';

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
  velocity: Velocity,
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

/** The pressures on the open faces. */
export class OpenPressures {
  /** How much each face's pressure falls as its inflow rises [Pa s/m³]. */
  readonly slopes: Float64Array;
  private readonly openings: (Opening & { pressure: Property })[];

  constructor(
    openings: readonly Opening[],
    private readonly velocity: Velocity,
    private readonly density: number,
  ) {
    this.slopes = new Float64Array(velocity.mesh.boundary.count);
    this.openings = openings
      .filter(({ patch }) => isOpen(patch))
      .map((opening) => {
        const name = opening.patch.pressure === undefined ? 'totalPressure' : 'pressure';
        return {
          ...opening,
          pressure: property(opening.patch[name] ?? 0, [...opening.patch.key, name]),
        };
      });
  }

  get isEmpty(): boolean {
    return this.openings.length === 0;
  }

  /**
   * Fluid that enters has paid for its speed out of the total pressure. So has backflow at an outlet,
   * or it could feed on itself; only a patch where far more enters than leaves is a static inlet.
   * Collective.
   */
  find(out: Float64Array, means: FaceFlux, time: number): void {
    const { velocity, density } = this;
    const { mesh } = velocity;
    const { centres, areas } = mesh.boundary;
    for (const { patch, faces, pressure } of this.openings) {
      const flows = new Float64Array(2);
      for (const f of faces) flows[Number(means.boundary[f] > 0)] += Math.abs(means.boundary[f]);
      mesh.comm.sumEach(flows);
      const share = patch.totalPressure === undefined ? Math.min(1, flows[1] / flows[0]) : 1;
      const heading =
        Array.isArray(patch.direction) &&
        Float64Array.from([0, 1, 2], (axis) => Number(patch.direction?.[axis] ?? 0));
      for (const f of faces) {
        out[f] = pressure.constant ?? pressure.at({ points: centres, time }, f, NaN);
        this.slopes[f] = 0;
        if (!(means.boundary[f] < 0)) continue;
        const crossing = heading
          ? dot(heading, 0, areas, f) / Math.hypot(...heading)
          : areaOf(mesh, f);
        this.slopes[f] = (-share * density * means.boundary[f]) / crossing ** 2;
        out[f] += 0.5 * this.slopes[f] * means.boundary[f];
      }
    }
  }
}
