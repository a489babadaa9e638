// Each implicit scheme is an implicit Euler step, of its own size, from an anchor of its own.
//
// A scheme goes on from anchor + size × rate(φ), not from φ. The two differ by the solver's last
// residual, which the next step thus makes good: no heat is lost and solver errors do not add up.
import { allocate } from '../../kernels/arena.js';
import { kernels } from '../../kernels/kernels.js';
import type { Advance, SchemeContext } from './scheme.js';

/** The first steps of a damped start, each taken as two implicit Euler halves (Rannacher 1984). */
const DAMPED_STEPS = 2;

/** φ' − φ = Δt [θ rate' + (1 − θ) rate] */
export function thetaScheme(context: SchemeContext, theta: number): Advance {
  const { equation, dampedStart, implicitEuler } = context;
  const { owned } = equation.field;
  const anchor = allocate(Float64Array, owned.length);
  let implicitPart = 0;

  function take(weight: number, size: number, end: number): void {
    const reach = implicitPart + (1 - weight) * size;
    if (implicitPart === 0) anchor.set(owned);
    if (reach > 0) {
      kernels.addRate(anchor, anchor, reach, equation.inflow(), equation.capacity, owned.length);
    }
    implicitPart = weight * size;
    implicitEuler(anchor, implicitPart, end);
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
  const count = owned.length;
  let anchor = allocate(Float64Array, count);
  let level = allocate(Float64Array, count);
  let previousSize = Infinity;
  let implicitPart = 0;

  return ({ end, size }) => {
    // The last anchor becomes the present level, and the level before it the new anchor.
    if (implicitPart === 0) anchor.set(owned);
    else kernels.addRate(anchor, anchor, implicitPart, equation.inflow(), equation.capacity, count);
    [anchor, level] = [level, anchor];
    const ratio = size / previousSize;
    const share = ratio ** 2 / (1 + 2 * ratio);
    kernels.combine(anchor, 1 + share, level, -share, anchor, count);

    previousSize = size;
    implicitPart = (size * (1 + ratio)) / (1 + 2 * ratio);
    implicitEuler(anchor, implicitPart, end);
  };
}
