import { property, type Property } from '../../fv/property.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { dot } from '../../mesh/vectors.js';
import { gatherAll } from '../../parallel/gather-all.js';
import { areaOf, findOpenings, type Opening } from '../flow/openings.js';
import { isOpen } from '../flow/patches.js';
import type { MixturePatch } from './patches.js';

/** Faces whose depths differ by less than this share of their size lie at one level. */
const LEVEL = 1e-6;

/** The faces of an opening, by their depth below its top. */
interface Levels {
  readonly depths: readonly number[];
  /** The level of each of this rank's faces. */
  readonly places: readonly number[];
}

interface Outlet extends Opening {
  readonly pressure: Property;
  levels?: Levels;
}

/** The pressure on open faces: the one given, and the weight of the mixture above. Collective. */
export class OutletPressures {
  private readonly outlets: readonly Outlet[];
  private down = '';

  constructor(
    private readonly mesh: Subdomain,
    patches: readonly MixturePatch[],
    /** A face array. */
    readonly values: Float64Array,
  ) {
    this.outlets = findOpenings(mesh, patches)
      .filter(({ patch }) => isOpen(patch))
      .map(({ patch, faces }) => ({
        patch,
        faces,
        pressure: property(patch.pressure ?? 0, [...patch.key, 'pressure']),
      }));
  }

  update(time: number, gravity: Float64Array, densityIn: (cell: number) => number): void {
    const { mesh, values } = this;
    const { inner, boundary } = mesh;
    const strength = Math.hypot(...gravity);
    const down = gravity.map((part) => part / strength);
    for (const outlet of this.outlets) {
      const { faces, pressure } = outlet;
      for (const f of faces)
        values[inner.count + f] =
          pressure.constant ?? pressure.at({ points: boundary.centres, time }, f, NaN);
      if (strength === 0) continue;
      if (!outlet.levels || down.join() !== this.down) outlet.levels = this.findLevels(faces, down);
      const { depths, places } = outlet.levels;
      if (depths.length < 2) continue;

      const sums = new Float64Array(2 * depths.length);
      faces.forEach((f, i) => {
        sums[2 * places[i]] += areaOf(mesh, f) * densityIn(boundary.owner[f]);
        sums[2 * places[i] + 1] += areaOf(mesh, f);
      });
      mesh.comm.sumEach(sums);
      const densityAt = (level: number): number => sums[2 * level] / sums[2 * level + 1];
      const heads = [0];
      for (let k = 1; k < depths.length; k++)
        heads[k] =
          heads[k - 1] + 0.5 * (densityAt(k - 1) + densityAt(k)) * (depths[k] - depths[k - 1]);
      faces.forEach((f, i) => (values[inner.count + f] += strength * heads[places[i]]));
    }
    this.down = down.join();
  }

  private findLevels(faces: readonly number[], down: Float64Array): Levels {
    const { comm, boundary, centres } = this.mesh;
    const own = faces.map((f) => dot(boundary.centres, f, down, 0));
    const reachOf = (f: number): number =>
      Math.hypot(
        ...[0, 1, 2].map(
          (axis) => boundary.centres[3 * f + axis] - centres[3 * boundary.owner[f] + axis],
        ),
      );
    const slack = LEVEL * comm.max(faces.reduce((most, f) => Math.max(most, reachOf(f)), 0));
    const depths: number[] = [];
    const levels = new Map<number, number>();
    for (const depth of gatherAll(comm, own).sort()) {
      if (depth > (depths.at(-1) ?? -Infinity) + slack) depths.push(depth);
      levels.set(depth, depths.length - 1);
    }
    return { depths, places: own.map((depth) => levels.get(depth) as number) };
  }
}
