import type { TimeLevels } from '../../fv/fields/time-levels.js';
import { findTilts, ObliqueVector } from '../../fv/phases/oblique.js';
import { withScratch } from '../../kernels/arena.js';
import { kernels } from '../../kernels/kernels.js';
import type { Mixture } from './mixture.js';
import type { Pair } from './pair.js';

/** A pair's slip and, if it has a virtual mass, the rate at which that changes. */
interface Motion {
  readonly slip: ObliqueVector;
  readonly acceleration?: ObliqueVector;
}

/**
 * The parts of the forces between phases that a face's own fluxes do not give: the earlier slip and
 * the convection in virtual mass and, where the way between two cells is oblique to their face, the
 * force along that face. Methods are collective.
 */
export class PairPulls {
  readonly trends: readonly TimeLevels[];
  /** One for each pair, or on an orthogonal mesh none. */
  private readonly motions: readonly Motion[] = [];

  constructor(private readonly mixture: Mixture) {
    const { faces, areas, pairs, momenta } = mixture;
    const [first] = momenta;
    const tilts = findTilts(faces, areas);
    if (tilts) {
      const obliquity = {
        faces,
        tilts,
        velocity: first.phase.velocity,
        fit: first.fit.bind(first),
      };
      this.motions = pairs.map(({ name, masses }) => ({
        slip: new ObliqueVector(`obliqueSlip.${name}`, obliquity),
        acceleration: masses && new ObliqueVector(`obliqueAcceleration.${name}`, obliquity),
      }));
    }
    this.trends = this.motions.flatMap(({ slip, acceleration }) => [
      ...slip.trends,
      ...(acceleration?.trends ?? []),
    ]);
  }

  /** Adds them to the right-hand side of each phase. */
  addAtFaces(out: readonly Float64Array[]): void {
    const { faces, pairs } = this.mixture;
    pairs.forEach((pair, i) => {
      const { members, faceDrags, masses } = pair;
      const motion: Motion | undefined = this.motions[i];
      if (!masses && !motion) return;
      withScratch(() => {
        const part = faces.newArray();
        const pull = (strengths: Float64Array, motions: Float64Array): void => {
          kernels.addProduct(out[members[0]], -1, strengths, motions, faces.count);
          kernels.addProduct(out[members[1]], 1, strengths, motions, faces.count);
        };
        motion?.slip.findTilted(part);
        if (motion) pull(faceDrags, part);
        if (!masses) return;
        motion?.acceleration?.findTilted(part);
        kernels.combine(part, 1, part, 1, this.knownAcceleration(pair), faces.count);
        pull(masses.faces, part);
      });
    });
  }

  /** Call once the fluxes are corrected. */
  remember(): void {
    const { faces, pairs, phases, rate } = this.mixture;
    this.motions.forEach(({ slip, acceleration }, i) =>
      withScratch(() => {
        const [own, other] = pairs[i].members.map((k) => phases[k].flux.values);
        const fluxes = faces.newArray();
        kernels.combine(fluxes, 1, own, -1, other, faces.count);
        slip.follow(fluxes);
        if (!acceleration) return;
        kernels.combine(fluxes, rate, fluxes, 1, this.knownAcceleration(pairs[i]), faces.count);
        acceleration.follow(fluxes);
      }),
    );
  }

  forgetAccelerations(): void {
    for (const { acceleration } of this.motions) acceleration?.clear();
  }

  /** A new array of the flux of Du/Dt of the first phase less that of the second, but for the new slip's part. */
  private knownAcceleration({ members, masses }: Pair): Float64Array {
    const { mesh, momenta, faces, areas, rate } = this.mixture;
    const { cellCount } = mesh;
    const [own, other] = members.map((k) => momenta[k].phase);
    const [out, part] = [faces.newArray(), mesh.newCellArray()];
    if (!masses) return out;
    // Weighted by the virtual mass, since a mere trace of a phase may be convected wildly.
    const forces = own.velocities.map((_, axis) => {
      const force = mesh.newCellArray();
      members.forEach((k, side) => {
        const { convected, volumes, phase } = momenta[k];
        kernels.divideEach(part, convected[axis], volumes, cellCount);
        kernels.addProduct(
          force,
          (side === 0 ? 1 : -1) / phase.setting.density,
          masses.cells,
          part,
          cellCount,
        );
      });
      return force;
    });
    own.velocity.project(out, forces, areas, faces);
    kernels.divideEach(out, out, masses.faces, faces.count);
    kernels.combine(out, 1, out, -rate, own.trends.flux.oldValue, faces.count);
    kernels.combine(out, 1, out, rate, other.trends.flux.oldValue, faces.count);
    return out;
  }
}
