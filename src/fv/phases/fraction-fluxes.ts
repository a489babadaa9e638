// Ways to share the mixture's flux among the phases. In each, the parts add up to that flux, and
// whatever leaves a cell is in proportion to what the cell has. So fractions stay in [0, 1].
import { allocate, withScratch } from '../../kernels/arena.js';
import { evaluate } from '../fields/formulas.js';
import { layDown, unmix, type Sharpening } from './sharpening.js';
import type { Sides } from './sided-values.js';

/** The volume that the mixture carries through each face, and each phase's velocity times the area. */
export interface Flows {
  readonly total: Float64Array;
  readonly phases: readonly Float64Array[];
  readonly sharpenings: readonly Sharpening[];
}

type Rule = (out: readonly Float64Array[], flows: Flows, sides: readonly Sides[]) => void;

/** The first phase takes up a remainder by itself while it is at least this share of the mixture. */
const CARRIER_SHARE = 0.25;
/** Keeps the side that a flux does not come from out of a division by zero. */
const LEAST_SUM = 1e-200;

/** New arrays of a flux over the sum of the fractions upwind. A phase gets `forward` α_f + `backward` α_b of it. */
export function perFraction(flux: Float64Array, sides: readonly Sides[]): Omit<Sides, 'inside'> {
  const count = sides[0].forward.length;
  const [forward, backward] = [0, 1].map(() => allocate(Float64Array, count));
  const [first, second, ...others] = sides;
  for (const other of others)
    evaluate(count)`${forward} += ${other.forward}; ${backward} += ${other.backward}`;
  evaluate(
    count,
  )`${forward} = max(${flux}, 0) / max(${forward} + ${first.forward} + ${second?.forward ?? 0}, ${LEAST_SUM});
    ${backward} = min(${flux}, 0) / max(${backward} + ${first.backward} + ${second?.backward ?? 0}, ${LEAST_SUM})`;
  return { forward, backward };
}

/** Shares `flux` among the phases, in proportion to the fractions that it comes from. It adds to any `start`. */
function share(
  out: readonly Float64Array[],
  flux: Float64Array,
  sides: readonly Sides[],
  start?: readonly Float64Array[],
): void {
  const per = perFraction(flux, sides);
  sides.forEach(({ forward, backward }, k) => {
    evaluate(
      forward.length,
    )`${out[k]} = ${start?.[k] ?? 0} + ${per.forward} * ${forward} + ${per.backward} * ${backward}`;
  });
}

/** Moves each phase at its own velocity, and returns what that leaves of the mixture's flux. */
function moveApart(
  out: readonly Float64Array[],
  { total, phases }: Flows,
  sides: readonly Sides[],
): Float64Array {
  const remainder = allocate(Float64Array, total.length);
  sides.forEach(({ forward, backward }, k) => {
    evaluate(
      forward.length,
    )`${out[k]} = max(${phases[k]}, 0) * ${forward} + min(${phases[k]}, 0) * ${backward};
      ${remainder} = ${k ? remainder : total} - ${out[k]}`;
  });
  return remainder;
}

const rules = {
  /** F_k = α_k φ + Σ_l α_k α_l (φ_k − φ_l), where α_l comes against the slip. */
  weller(out, { total, phases }, sides) {
    share(out, total, sides);
    const moved = allocate(Float64Array, sides[0].forward.length);
    sides.forEach((own, k) =>
      sides.slice(0, k).forEach((other, l) => {
        evaluate(moved.length)`${moved} = ${phases[k]} - ${phases[l]};
          ${moved} = max(${moved}, 0) * ${own.forward} * ${other.backward} + min(${moved}, 0) * ${own.backward} * ${other.forward};
          ${out[k]} += ${moved}; ${out[l]} -= ${moved}`;
      }),
    );
  },

  /** Oliveira and Issa (2003), renormalised at the faces, where that loses no mass. */
  renormalised: (out, flows, sides) => share(out, moveApart(out, flows, sides), sides, out),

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
    share(out, remainder, sides, out);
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
  withScratch(() => {
    const laid = flows.sharpenings.reduce(layDown, sides);
    rules[rule](out, flows, laid);
    for (const sharpening of flows.sharpenings) unmix(out, sides, sharpening);
  });
}
