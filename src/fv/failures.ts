// What a user is told when a solve fails. Every function here is collective.
import type { Outcome } from '../linear/solver.js';
import { findCell, findLargest } from '../mesh/find-cell.js';
import { SolutionError } from '../support/errors.js';
import type { Equation } from './equation.js';
import type { Step } from './time/clock.js';

export const when = (step?: Step): string =>
  step ? ` at step ${step.number} (t = ${step.end} s)` : '';

export function notFinite(equation: Equation, step?: Step): SolutionError {
  const { field } = equation;
  const { name, owned, mesh } = field;
  const place = findCell(mesh, (cell) => !Number.isFinite(owned[cell])) ?? findWildest(equation);
  return new SolutionError(
    `The ${name} is no longer finite${when(step)}, in ${place}. ` +
      'Check the sizes and units of sources, boundary values and material properties.',
  );
}

/** Norms overflow before the values do, so the culprit may be merely huge. */
function findWildest(equation: Equation): string | undefined {
  const { owned, mesh } = equation.field;
  equation.field.changed(); // Now that it is no trial, a property out of its range names itself.
  const inflow = equation.residual();
  return findLargest(mesh, (cell) => Math.abs(owned[cell]) + Math.abs(inflow[cell]));
}

export function notConverged(
  equation: Equation,
  { reason, iterations, residual }: Outcome,
  tolerance: number,
  step?: Step,
): SolutionError {
  if (reason === 'not finite') return notFinite(equation, step);
  const { name } = equation.field;
  let remedy = 'Look at the mesh quality with "haloflow check", or raise solver.tolerance.';
  if (equation.dependence.variesWithField) {
    remedy = `Check that each value that depends on the ${name} is valid over its whole range, and that no source runs away.`;
  } else if (!equation.shape.isSymmetric && reason !== 'iteration limit') {
    remedy = equation.isLimited
      ? 'Use the convection scheme boundedFromm, or raise solver.tolerance.'
      : 'Where convection outweighs diffusion, use the convection scheme fromm or vanLeer.';
  } else if (reason === 'iteration limit') {
    remedy = 'Raise solver.maxIterations or solver.tolerance.';
  }
  return new SolutionError(
    `The ${name} did not converge${when(step)}: ${reason} after ${iterations} iterations, with ` +
      `the residual at ${residual.toPrecision(2)} against a tolerance of ${tolerance}. ${remedy}`,
  );
}
