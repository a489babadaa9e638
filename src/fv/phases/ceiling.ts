import { allocate, withScratch } from '../../kernels/arena.js';
import { kernels } from '../../kernels/kernels.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { addMixture } from './fraction-fluxes.js';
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
    const { owner, neighbour, count } = this.mesh.inner;
    withScratch(() => {
      const carried = fluxes.map(() => allocate(Float64Array, count));
      addMixture(carried, total, sides);
      const [flux, slip] = [this.sumOf(fluxes), this.sumOf(carried)];
      kernels.combine(slip, 1, flux, -1, slip, count);
      const present = this.mesh.newCellArray();
      present.set(this.sumOf(amounts));
      const { carriedTo, gains } = this.forecast(present, flux, slip, step);
      for (const values of [present, carriedTo, gains]) this.mesh.exchange(values);
      for (let f = 0; f < count; f++) {
        const from = slip[f] > 0 ? owner[f] : neighbour[f];
        const to = slip[f] > 0 ? neighbour[f] : owner[f];
        // The mixture overfills a cell at an outlet that holds grains back, and it has to drain.
        const room = Math.max(0, Math.max(this.fraction, present[from]) - carriedTo[to]);
        const share = room < gains[to] ? room / gains[to] : 1;
        for (let k = 0; share < 1 && k < fluxes.length; k++)
          fluxes[k][f] = carried[k][f] + share * (fluxes[k][f] - carried[k][f]);
      }
    });
  }

  /** New arrays of each cell's fraction after the step without slip, and of what slip would bring. */
  private forecast(
    present: Float64Array,
    flux: Float64Array,
    slip: Float64Array,
    step: number,
  ): Record<'carriedTo' | 'gains', Float64Array> {
    const { mesh } = this;
    const { inner, boundary, cellCount, volumes } = mesh;
    const { owner, neighbour, ownerStart, count } = inner;
    const [outflows, gains, carriedTo] = [0, 1, 2].map(() => mesh.newCellArray());
    const carried = allocate(Float64Array, count);
    kernels.combine(carried, 1, flux, -1, slip, count);
    kernels.addOutflows(outflows, carried, ownerStart, neighbour, cellCount);
    for (let f = 0; f < count; f++)
      gains[slip[f] > 0 ? neighbour[f] : owner[f]] += step * Math.abs(slip[f]);
    for (let f = 0; f < boundary.count; f++) outflows[boundary.owner[f]] += flux[count + f];
    kernels.drain(carriedTo, present, step, outflows, volumes, cellCount);
    kernels.divideEach(gains, gains, volumes, cellCount);
    return { carriedTo, gains };
  }

  /** A new array of the members' part in an array of each phase. */
  private sumOf(parts: readonly Float64Array[]): Float64Array {
    const sum = allocate(Float64Array, parts[0].length);
    for (const k of this.members) kernels.combine(sum, 1, sum, 1, parts[k], sum.length);
    return sum;
  }
}
