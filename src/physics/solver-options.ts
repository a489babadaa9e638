import type { SolverOptions } from '../fv/implicit-solver.js';
import type { SolverSettings, TimeSettings } from './settings.js';

/** A step's tolerance is a share of that step's own change, so errors do not grow with the count. */
const STEP_TOLERANCE = 1e-2;
const STEADY_TOLERANCE = 1e-8;

export function solverOptions(settings: {
  solver: SolverSettings;
  time?: TimeSettings;
}): SolverOptions {
  const { tolerance, maxIterations, preconditioner = 'incompleteCholesky' } = settings.solver;
  const usual = settings.time ? STEP_TOLERANCE : STEADY_TOLERANCE;
  return { tolerance: tolerance ?? usual, maxIterations, preconditioner };
}
