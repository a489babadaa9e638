// What a set of two-phase momentum equations says of itself (Lee and Lyczkowski 2000).

import type { Pair } from '../pair.js';
import type { MixtureParts } from '../parts.js';

/** Two phases at one point, along one line. Each list has the pair's first phase first. */
export interface TwoPhaseState {
  readonly fractions: readonly number[];
  readonly densities: readonly number[];
  readonly velocities: readonly number[];
  /** The absolute pressure [Pa]. */
  readonly pressure: number;
  /** Whether both are fluids. */
  readonly areFluids: boolean;
  readonly isCompressible?: boolean;
}

/** The factors on ∂/∂t and on ∂/∂x of the unknowns α₁, p, u₁ and u₂, in one equation whose other side has no derivative. */
export type Row = Record<'time' | 'space', number[]>;
export const ALPHA = 0;
export const PRESSURE = 1;
export const VELOCITY = 2;

/** What a set changes in the solver. Methods are collective. */
export interface FormulationTerms {
  /** Call after each update of the pair. It may leave scratch arrays behind. */
  update(): void;
  /** For each phase, its share of the pressure gradient at each face, if that is not its fraction. */
  readonly pressureShares?: readonly Float64Array[];
  /** The inverse of the longest step for which its terms are stable [1/s]. */
  stabilityRate?(): number;
}

export interface Formulation {
  /** Whether the lighter phase rises through the other. */
  readonly isBuoyant: boolean;
  /** Turns the two momentum equations of the basic set into its own. */
  adapt(momentum: Row[], state: TwoPhaseState): void;
  create?(pair: Pair, mixture: MixtureParts): FormulationTerms;
}

/** Around a fraction of ½, the phases change roles over this width. */
export const INVERSION = 0.1;

/** 1 if the second phase is the continuous one, and 0 if the first is. */
export const secondIsContinuous = ({ fractions }: TwoPhaseState): number =>
  Math.min(1, Math.max(0, 0.5 + (fractions[1] - 0.5) / INVERSION));

/** Adds the force −factor ∂α/∂x on the first phase, and its opposite on the second. */
export function addVoidForce([first, second]: Row[], factor: number): void {
  first.space[ALPHA] += factor;
  second.space[ALPHA] -= factor;
}

/** Adds the inertia `mass` of the slip. Each phase's velocity is convected at its entry of `speeds`. */
export function addVirtualMass(momentum: Row[], mass: number, speeds: readonly number[]): void {
  momentum.forEach(({ time, space }, k) =>
    speeds.forEach((speed, l) => {
      const sign = k === l ? 1 : -1;
      time[VELOCITY + l] += sign * mass;
      space[VELOCITY + l] += sign * mass * speed;
    }),
  );
}
