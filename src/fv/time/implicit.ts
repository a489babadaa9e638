// Each implicit scheme is an implicit Euler step, of its own size, from an old value of its own.
import { allocate } from '../../kernels/arena.js';
import { copy, kernels } from '../../kernels/kernels.js';
import type { SchemeContext, TimeScheme } from './scheme.js';

/** The first steps of a damped start, each taken as two implicit Euler halves. */
const DAMPED_STEPS = 2;

/** φ' − φ = Δt [θ rate' + (1 − θ) rate] */
export function thetaScheme(context: SchemeContext, theta: number): TimeScheme {
  const { equation, history, ledger, implicitEuler, eulerSteps } = context;
  const { owned } = equation.field;
  const oldValue = allocate(Float64Array, owned.length);
  const isDamped = context.dampedStart && theta < 1 && eulerSteps === undefined;

  function take(weight: number, size: number, end: number): void {
    const effectiveStep = (1 - weight) * size;
    if (effectiveStep === 0) copy(oldValue, owned);
    else {
      equation.storage.fill(oldValue, owned, effectiveStep, equation.residual());
      ledger.add(effectiveStep);
    }
    implicitEuler(oldValue, weight * size, end);
  }

  return {
    advance({ number, sinceRestart, start, inside: [, end], size }) {
      history.push(size);
      if (isDamped && sinceRestart <= DAMPED_STEPS) {
        take(1, size / 2, start + size / 2);
        take(1, size / 2, end);
      } else take(number <= (eulerSteps ?? 0) ? 1 : theta, size, end);
    },
    errorConstants: () => [theta - 0.5, 1 / 12],
  };
}

/**
 * A step of `size`, after the `earlier` ones, is an Euler step of `effectiveStep` from the present level
 * plus `shares` of the last two changes.
 */
export function backwardDifference(
  size: number,
  earlier: readonly number[],
): { effectiveStep: number; shares: number[] } {
  // With s₀, s₁, s₂ the slopes of this step and the last two, φ' = (1 + a) s₀ − (a + b) s₁ + b s₂.
  const [last = Infinity, before = Infinity] = earlier;
  const cubic = before < Infinity ? (size * (size + last)) / (size + last + before) : 0;
  const a = (size + cubic) / (size + last);
  const b = cubic / (last + before);
  const effectiveStep = size / (1 + a);
  return {
    effectiveStep,
    shares: [(effectiveStep * (a + b)) / last, -(effectiveStep * b) / before],
  };
}

/**
 * The slope at the new time of the parabola through three levels. The first step is Euler's.
 * An adaptive run keeps a fourth level for its error estimate, and the cubic through all four takes
 * that error out of the step (local extrapolation). That is third-order backward differencing,
 * which amplifies waves that convection carries undamped, and so is kept to symmetric equations.
 */
export function bdf2(context: SchemeContext): TimeScheme {
  const { equation, history, ledger, implicitEuler, eulerSteps = 0 } = context;
  const { owned } = equation.field;
  const oldValue = allocate(Float64Array, owned.length);

  return {
    oldValue,
    advance({ number, inside: [, end], size }, isFirstOrder) {
      const known = number > eulerSteps && !isFirstOrder ? history.sizes : [];
      const { effectiveStep, shares } = backwardDifference(
        size,
        known.slice(0, equation.shape.isSymmetric ? 2 : 1),
      );

      const inOnePass = history.levels.length === 1 && !equation.hasEnthalpy;
      if (inOnePass)
        kernels.extrapolateAndKeep(
          oldValue,
          history.levels[0],
          1 + shares[0],
          owned,
          -shares[0],
          owned.length,
        );
      else equation.storage.extrapolate(oldValue, shares, owned, history.levels);
      history.push(size, inOnePass);
      ledger.repeat(shares);
      implicitEuler(oldValue, effectiveStep, end);
    },
    errorConstants: (ratio) => [0, (1 + ratio) ** 2 / (6 * ratio * (1 + 2 * ratio))],
  };
}
