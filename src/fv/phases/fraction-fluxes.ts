// Ways to share the mixture's flux among the phases. In each, the parts add up to that flux, and
// whatever leaves a cell is in proportion to what the cell has. So fractions stay in [0, 1].
import { allocate, release, withScratch } from '../../kernels/arena.js';
import { clear, copy, kernels } from '../../kernels/kernels.js';
import type { Sides } from './sided-values.js';

/** The volume that the mixture carries through each face, and each phase's velocity times the area. */
export interface Flows {
  readonly total: Float64Array;
  readonly phases: readonly Float64Array[];
}

type Rule = (out: readonly Float64Array[], flows: Flows, sides: readonly Sides[]) => void;

/** The first phase takes up a remainder by itself while it is at least this share of the mixture. */
const CARRIER_SHARE = 0.25;

/** Adds `flux` to the phases, in proportion to the fractions that it comes from. */
export function addMixture(
  out: readonly Float64Array[],
  flux: Float64Array,
  sides: readonly Sides[],
): void {
  const count = sides[0].forward.length;
  const wholes = allocate(Float64Array, count);
  for (const { forward, backward } of sides)
    kernels.addUpwinded(wholes, undefined, flux, forward, backward, count);
  kernels.divideEach(wholes, flux, wholes, count);
  sides.forEach(({ forward, backward }, k) =>
    kernels.addUpwinded(out[k], wholes, flux, forward, backward, count),
  );
  release(wholes);
}

/** Moves each phase at its own velocity, and returns what that leaves of the mixture's flux. */
function moveApart(
  out: readonly Float64Array[],
  flows: Flows,
  sides: readonly Sides[],
): Float64Array {
  const count = sides[0].forward.length;
  const remainder = allocate(Float64Array, flows.total.length);
  copy(remainder, flows.total);
  sides.forEach(({ forward, backward }, k) => {
    kernels.addUpwinded(out[k], flows.phases[k], flows.phases[k], forward, backward, count);
    kernels.combine(remainder, 1, remainder, -1, out[k], count);
  });
  return remainder;
}

const rules = {
  /** F_k = α_k φ + Σ_l α_k α_l (φ_k − φ_l), where α_l comes against the slip. */
  weller(out, { total, phases }, sides) {
    addMixture(out, total, sides);
    sides.forEach((own, k) =>
      sides.slice(0, k).forEach((other, l) => {
        const both = [own.forward, own.backward, other.forward, other.backward] as const;
        kernels.addCounterflow(out[k], out[l], phases[k], phases[l], ...both, own.forward.length);
      }),
    );
  },

  /** Oliveira and Issa (2003), renormalised at the faces, where that loses no mass. */
  renormalised: (out, flows, sides) => addMixture(out, moveApart(out, flows, sides), sides),

  /** The first phase has no equation, and fills in for the others until it runs out. */
  single(out, flows, sides) {
    const remainder = moveApart(out, flows, sides);
    const { forward, backward } = sides[0];
    for (let f = 0; f < forward.length; f++) {
      const present = remainder[f] >= 0 ? forward[f] : backward[f];
      const taken = remainder[f] * Math.min(1, present / CARRIER_SHARE);
      out[0][f] += taken;
      remainder[f] -= taken;
    }
    addMixture(out, remainder, sides);
  },
} satisfies Record<string, Rule>;

export type FractionRuleName = keyof typeof rules;

/** Sets the volume of each phase that crosses each inner face. */
export function findFractionFluxes(
  out: readonly Float64Array[],
  rule: FractionRuleName,
  flows: Flows,
  sides: readonly Sides[],
): void {
  out.forEach(clear);
  withScratch(() => rules[rule](out, flows, sides));
}
