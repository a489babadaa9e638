import { property, type Property } from '../../fv/property.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { HydrostaticHead } from '../flow/hydrostatic-head.js';
import { findOpenings, type Opening } from '../flow/openings.js';
import { isOpen } from '../flow/patches.js';
import type { MixturePatch } from './patches.js';

interface Outlet extends Opening {
  readonly pressure: Property;
  head?: HydrostaticHead;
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
      if (!outlet.head || down.join() !== this.down)
        outlet.head = new HydrostaticHead(mesh, faces, down);
      outlet.head.addTo(
        values.subarray(inner.count),
        (f) => strength * densityIn(boundary.owner[f]),
      );
    }
    this.down = down.join();
  }
}
