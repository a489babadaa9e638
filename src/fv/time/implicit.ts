// Each implicit scheme is an implicit Euler step, of its own size, from an anchor of its own.
import { allocate } from '../../kernels/arena.js';
import { copy, kernels } from '../../kernels/kernels.js';
import type { Advance, SchemeContext } from './scheme.js';

/** The first steps of a damped start, each taken as two implicit Euler halves (Rannacher 1984). */
const DAMPED_STEPS = 2;

/** φ' − φ = Δt [θ rate' + (1 − θ) rate] */
export function thetaScheme(context: SchemeContext, theta: number): Advance {
  const { equation, dampedStart, implicitEuler } = context;
  const { owned } = equation.field;
  const anchor = allocate(Float64Array, owned.length);

  function take(weight: number, size: number, end: number): void {
    const reach = (1 - weight) * size;
    if (reach === 0) copy(anchor, owned);
    else kernels.addRate(anchor, owned, reach, equation.inflow(), equation.capacity, owned.length);
    implicitEuler(anchor, weight * size, end);
  }

  return ({ number, start, end, size }) => {
    if (!dampedStart || theta === 1 || number > DAMPED_STEPS) return take(theta, size, end);
    take(1, size / 2, start + size / 2);
    take(1, size / 2, end);
  };
}

/** The slope at the new time of the parabola through three levels. The first step is Euler's. */
export function bdf2({ equation, implicitEuler }: SchemeContext): Advance {
  const { owned } = equation.field;
  const anchor = allocate(Float64Array, owned.length);
  const previous = allocate(Float64Array, owned.length);
  let previousSize = Infinity;

  return ({ end, size }) => {
    const ratio = size / previousSize;
    kernels.extrapolate(anchor, owned, ratio ** 2 / (1 + 2 * ratio), previous, owned.length);
    previousSize = size;
    implicitEuler(anchor, (size * (1 + ratio)) / (1 + 2 * ratio), end);
  };
}
