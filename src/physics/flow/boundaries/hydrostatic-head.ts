import type { Subdomain } from '../../../mesh/subdomain.js';
import { dot } from '../../../mesh/vectors.js';
import { gatherAll } from '../../../parallel/gather-all.js';
import { areaOf } from './openings.js';

/** Faces whose depths differ by less than this share of their size lie at one level. */
const LEVEL = 1e-6;

/** The weight of the fluid above each face of an opening, from the opening's top down. Collective. */
export class HydrostaticHead {
  private readonly depths: number[] = [];
  /** The level of each of this rank's faces. */
  private readonly places: number[];

  /** `down` is a unit vector. */
  constructor(
    private readonly mesh: Subdomain,
    private readonly faces: readonly number[],
    down: Float64Array,
  ) {
    const { depths } = this;
    const { comm, boundary, centres } = mesh;
    const own = faces.map((f) => dot(boundary.centres, f, down, 0));
    const reachOf = (f: number): number =>
      Math.hypot(
        ...[0, 1, 2].map(
          (axis) => boundary.centres[3 * f + axis] - centres[3 * boundary.owner[f] + axis],
        ),
      );
    const slack = LEVEL * comm.max(faces.reduce((most, f) => Math.max(most, reachOf(f)), 0));
    const levels = new Map<number, number>();
    for (const depth of gatherAll(comm, own).sort()) {
      if (depth > (depths.at(-1) ?? -Infinity) + slack) depths.push(depth);
      levels.set(depth, depths.length - 1);
    }
    this.places = own.map((depth) => levels.get(depth) as number);
  }

  /** Adds it to the pressures of the boundary's faces. `weightOn` gives that of unit volume [N/m³]. */
  addTo(pressures: Float64Array, weightOn: (f: number) => number): void {
    const { mesh, faces, depths, places } = this;
    if (depths.length < 2) return;
    const sums = new Float64Array(2 * depths.length);
    faces.forEach((f, i) => {
      sums[2 * places[i]] += areaOf(mesh, f) * weightOn(f);
      sums[2 * places[i] + 1] += areaOf(mesh, f);
    });
    mesh.comm.sumEach(sums);
    const weightAt = (level: number): number => sums[2 * level] / sums[2 * level + 1];
    const heads = [0];
    for (let k = 1; k < depths.length; k++)
      heads[k] = heads[k - 1] + 0.5 * (weightAt(k - 1) + weightAt(k)) * (depths[k] - depths[k - 1]);
    faces.forEach((f, i) => (pressures[f] += heads[places[i]]));
  }
}
