import type { SolverOptions } from '../fv/implicit-solver.js';
import type { SolverSettings, TimeSettings } from './settings.js';

const STEADY_TOLERANCE = 1e-8;

/**
 * The solver's error is about the tolerance times one step's change. A tolerance in proportion to
 * the step thus makes that error second order too, and keeps it well below the scheme's own.
 */
function stepTolerance({ step, end }: TimeSettings): number {
  return Math.min(1e-2, Math.max(1e-6, (0.5 * step) / end));
}

export function solverOptions(settings: {
  solver: SolverSettings;
  time?: TimeSettings;
}): SolverOptions {
  const { tolerance, maxIterations, preconditioner = 'incompleteCholesky' } = settings.solver;
  const usual = settings.time ? stepTolerance(settings.time) : STEADY_TOLERANCE;
  return { tolerance: tolerance ?? usual, maxIterations, preconditioner };
}
