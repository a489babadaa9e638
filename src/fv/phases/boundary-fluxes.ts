import type { Flows } from './fraction-fluxes.js';
import type { Sides } from './sided-values.js';

/**
 * What a phase may do on each boundary face. It leaves a `free` one at its own speed, and comes back in
 * with a given share. At a `zeroGradient` one it comes back with the share that it has in the cell.
 */
export const Crossing = { shut: 0, given: 1, free: 2, zeroGradient: 3 } as const;

export interface PhaseBoundary {
  readonly isFluid: boolean;
  /** The lightest fluid is drawn in against a stream that leaves, as air is at the foot of a falling jet. */
  readonly isLightest: boolean;
  /** Where it is `given`, the phase's entry in `Flows` is its own volume, not its velocity. */
  readonly crossings: Uint8Array;
  /** Its share of whatever enters where it is `free`. */
  readonly backflow: Float64Array;
}

/** An absent phase has this weight in backflow, which counts only if all that may enter are absent. */
const LEAST_WEIGHT = 1e-30;
/** A phase that is fed through a face has this weight in what leaves, which counts only once the others run out. */
const FED_WEIGHT = 1e-6;

/**
 * Sets the volume of each phase that crosses each boundary face. Each enters as is given or leaves at
 * its own speed, and the rest of the mixture's flux is shared among them.
 */
export function findBoundaryFluxes(
  out: readonly Float64Array[],
  flows: Flows,
  sides: readonly Sides[],
  boundaries: readonly PhaseBoundary[],
): void {
  const [first, count] = [sides[0].forward.length, sides[0].inside.length];
  const weights = new Float64Array(out.length);
  for (let f = 0, face = first; f < count; f++, face++) {
    let remainder = flows.total[face];
    let given = 0;
    for (let k = 0; k < out.length; k++) {
      const crossing = boundaries[k].crossings[f];
      const flow = flows.phases[k][face];
      if (crossing === Crossing.shut) out[k][face] = 0;
      else if (crossing === Crossing.given) given += out[k][face] = Math.min(0, flow);
      else if (
        crossing === Crossing.zeroGradient &&
        boundaries[k].isLightest &&
        flows.total[face] > 0
      )
        out[k][face] = sides[k].inside[f] * flow;
      else out[k][face] = sides[k].inside[f] * Math.max(0, flow);
      remainder -= out[k][face];
    }
    if (remainder === 0) continue;

    let sum = 0;
    let mainFluid = -1;
    for (let k = 0; k < out.length; k++) {
      const { crossings, backflow, isFluid } = boundaries[k];
      const inside = crossings[f] === Crossing.shut ? 0 : sides[k].inside[f];
      const isBeside = crossings[f] === Crossing.zeroGradient;
      if (isBeside && isFluid && (mainFluid < 0 || inside > sides[mainFluid].inside[f]))
        mainFluid = k;
      const isFed = crossings[f] === Crossing.given && flows.phases[k][face] <= 0;
      if (remainder > 0) weights[k] = isFed ? FED_WEIGHT * inside : inside;
      else weights[k] = isBeside ? inside + LEAST_WEIGHT * backflow[f] : backflow[f];
      sum += weights[k];
    }
    // Only the cell's main fluid takes the place of what slips out, or grains and drops would rain in for ever.
    if (remainder < 0 && mainFluid >= 0) {
      const inflow = Math.min(0, flows.total[face] - given);
      out[mainFluid][face] += remainder - inflow;
      remainder = inflow;
    }
    for (let k = 0; sum > 0 && k < out.length; k++) out[k][face] += (remainder * weights[k]) / sum;
  }
}
