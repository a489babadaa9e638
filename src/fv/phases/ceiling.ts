import { allocate, withScratch } from '../../kernels/arena.js';
import { kernels } from '../../kernels/kernels.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { inCells, onInnerFaces } from '../fields/formulas.js';
import { perFraction } from './fraction-fluxes.js';
import type { Sides } from './sided-values.js';

/**
 * Keeps some phases from slipping into a cell that they already fill to a given fraction. Each
 * face's slip is cut by the share that its receiving cell has room for. No mass is lost, and no
 * force acts.
 */
export class Ceiling {
  constructor(
    private readonly mesh: Subdomain,
    private readonly fraction: number,
    private readonly members: readonly number[],
  ) {}

  /** Changes the `fluxes` that are to move the `amounts` for a `step`. Collective. */
  hold(
    fluxes: readonly Float64Array[],
    total: Float64Array,
    sides: readonly Sides[],
    amounts: readonly Float64Array[],
    step: number,
  ): void {
    const { mesh } = this;
    const { owner, neighbour, ownerStart, count } = mesh.inner;
    withScratch(() => {
      const per = perFraction(total, sides);
      const [carried, slip] = [0, 1].map(() => allocate(Float64Array, count));
      // Each cell's fraction now and after the step without slip, and what slip would bring it.
      const [present, carriedTo, gains] = [0, 1, 2].map(() => mesh.newCellArray());
      for (const k of this.members) {
        const { forward, backward } = sides[k];
        onInnerFaces(
          mesh,
        )`${carried} += ${per.forward} * ${forward} + ${per.backward} * ${backward};
          ${slip} += ${fluxes[k]} - (${per.forward} * ${forward} + ${per.backward} * ${backward})`;
        mesh.boundary.owner.forEach((P, f) => (carriedTo[P] += fluxes[k][count + f]));
      }
      kernels.addOutflows(carriedTo, carried, ownerStart, neighbour, mesh.cellCount);
      kernels.addReceived(gains, slip, owner, neighbour, count);
      const [first, ...others] = this.members.map((k) => amounts[k]);
      for (const amount of others) inCells(mesh)`${present} += ${amount}`;
      inCells(
        mesh,
      )`${present} += ${first ?? 0}; ${carriedTo} = ${present} - ${step} * ${carriedTo} / ${mesh.volumes}; ${gains} *= ${step} / ${mesh.volumes}`;
      for (const values of [present, carriedTo, gains]) mesh.exchange(values);

      // The mixture overfills a cell at an outlet that holds grains back, and it has to drain.
      const kept = slip;
      kernels.findRoomShares(
        kept,
        this.fraction,
        present,
        carriedTo,
        gains,
        owner,
        neighbour,
        count,
      );
      sides.forEach(({ forward, backward }, k) => {
        onInnerFaces(
          mesh,
        )`${fluxes[k]} = ${kept} * ${fluxes[k]} + (1 - ${kept}) * (${per.forward} * ${forward} + ${per.backward} * ${backward})`;
      });
    });
  }
}
