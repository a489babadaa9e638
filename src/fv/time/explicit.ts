import { allocate } from '../../kernels/arena.js';
import { copy } from '../../kernels/kernels.js';
import { SettingError } from '../../support/errors.js';
import type { Equation } from '../equation.js';
import type { SchemeContext, TimeScheme } from './scheme.js';

/** A limit below this share of the step comes from a diffusivity of zero. */
const HOPELESS = 1e-20;

/**
 * The longest stable step of explicit Euler and of Heun: 2 / λ, with Gershgorin's bound for the
 * largest eigenvalue λ. On a uniform grid in one dimension this is h² / 2κ, and with upwind
 * convection alone h / u. Collective.
 */
function stabilityLimit(equation: Equation, order: 1 | 2): number {
  const { comm, inner, cellCount } = equation.field.mesh;
  return equation.withMatrix(0, ({ diagonal: rowSums, upper, lower }) => {
    for (let f = 0; f < inner.count; f++) {
      rowSums[inner.owner[f]] += Math.abs(upper[f]);
      if (inner.neighbour[f] < cellCount) rowSums[inner.neighbour[f]] += Math.abs(lower[f]);
    }
    const rates = rowSums.map((sum) => sum / 2);
    equation.restrictStep(rates, order);
    let limit = Infinity;
    for (let cell = 0; cell < cellCount; cell++) {
      limit = Math.min(limit, equation.capacity[cell] / rates[cell]);
    }
    return comm.min(limit);
  });
}

/** Rounded down, so that the step it names is accepted. */
function describeLimit(limit: number): number {
  const unit = 10 ** (Math.floor(Math.log10(limit)) - 3);
  return Number((Math.floor((limit / unit) * (1 + 1e-10)) * unit).toPrecision(4));
}

/** Returns φ ← φ + Δt rate(φ), which refuses an unstable step and books its share of the inflow. */
function eulerStage(context: SchemeContext, order: 1 | 2): (size: number) => void {
  const { equation, ledger, longestStep: step } = context;
  const { field } = equation;
  const { owned } = field;
  let checkedVersion = -1;

  function checkStability(): void {
    equation.update();
    if (checkedVersion === equation.matrixVersion) return;
    checkedVersion = equation.matrixVersion;
    const limit = stabilityLimit(equation, order);
    if (step <= limit * (1 + 1e-9)) return;
    if (!equation.shape.isSymmetric && limit < HOPELESS * step) {
      throw new SettingError(
        ['time', 'scheme'],
        'With so little diffusion, this scheme is unstable for this convection scheme at any ' +
          'step. Use the scheme bdf2, or a convection scheme with a limiter.',
      );
    }
    throw new SettingError(
      ['time', 'step'],
      `A step of ${step} s is unstable with an explicit scheme: the limit for this mesh and ` +
        `material is ${describeLimit(limit)} s. Shorten the step, or use the scheme bdf2.`,
    );
  }

  checkStability();
  return (size) => {
    checkStability();
    ledger.add(size / order);
    equation.storage.fill(owned, owned, size, equation.residual());
    field.changed();
  };
}

export function explicitEuler(context: SchemeContext): TimeScheme {
  const stage = eulerStage(context, 1);
  return {
    advance({ inside: [, end], size }) {
      stage(size);
      context.equation.update(end);
    },
  };
}

/** The mean of the start and of two Euler steps in a row. */
export function heun(context: SchemeContext): TimeScheme {
  const { equation } = context;
  const { owned } = equation.field;
  const start = allocate(Float64Array, owned.length);
  const stage = eulerStage(context, 2);

  return {
    advance({ inside: [, end], size }) {
      copy(start, owned);
      stage(size);
      equation.update(end);
      stage(size);
      equation.storage.extrapolate(owned, [-0.5, 0], owned, [start]);
      equation.field.changed();
    },
  };
}
