// Each implicit scheme is an implicit Euler step, of its own size, from an anchor of its own.
import { allocate } from '../../kernels/arena.js';
import { copy, kernels } from '../../kernels/kernels.js';
import type { SchemeContext, TimeScheme } from './scheme.js';

/** The first steps of a damped start, each taken as two implicit Euler halves (Rannacher 1984). */
const DAMPED_STEPS = 2;

/** φ' − φ = Δt [θ rate' + (1 − θ) rate] */
export function thetaScheme(context: SchemeContext, theta: number): TimeScheme {
  const { equation, history, ledger, implicitEuler, eulerSteps } = context;
  const { owned } = equation.field;
  const anchor = allocate(Float64Array, owned.length);
  const isDamped = context.dampedStart && theta < 1 && eulerSteps === undefined;

  function take(weight: number, size: number, end: number): void {
    const reach = (1 - weight) * size;
    if (reach === 0) copy(anchor, owned);
    else {
      kernels.addRate(anchor, owned, reach, equation.inflow(), equation.capacity, owned.length);
      ledger.add(reach);
    }
    implicitEuler(anchor, weight * size, end);
  }

  return {
    advance({ number, start, end, size }) {
      history.push(size);
      if (isDamped && number <= DAMPED_STEPS) {
        take(1, size / 2, start + size / 2);
        take(1, size / 2, end);
      } else take(number <= (eulerSteps ?? 0) ? 1 : theta, size, end);
    },
    errorConstants: () => [theta - 0.5, 1 / 12],
  };
}

/** The slope at the new time of the parabola through three levels. The first step is Euler's. */
export function bdf2(context: SchemeContext): TimeScheme {
  const { equation, history, ledger, implicitEuler, eulerSteps = 0 } = context;
  const { owned } = equation.field;
  const anchor = allocate(Float64Array, owned.length);

  return {
    advance({ number, end, size }) {
      const ratio = number > eulerSteps ? size / (history.sizes[0] ?? Infinity) : 0;
      const share = ratio ** 2 / (1 + 2 * ratio);
      kernels.combine(anchor, 1 + share, owned, -share, history.levels[0], owned.length);
      history.push(size);
      ledger.repeat(share);
      implicitEuler(anchor, (size * (1 + ratio)) / (1 + 2 * ratio), end);
    },
    errorConstants: (ratio) => [0, (1 + ratio) ** 2 / (6 * ratio * (1 + 2 * ratio))],
  };
}
