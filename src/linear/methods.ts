import { conjugateGradient } from './krylov/conjugate-gradient.js';
import type { Matrix } from './matrices/matrix.js';
import type { Choice } from './names.js';
import { preconditioners } from './preconditioners/table.js';
import type { Preconditioner, Solver } from './solver.js';

/** A method with its preconditioner, for one matrix. Its members are collective. */
export interface PreparedSolver extends Pick<Preconditioner, 'update' | 'persist'> {
  readonly solve: Solver;
}

export function createSolver(A: Matrix, choice: Choice): PreparedSolver {
  const M = preconditioners[choice.preconditioner](A, true);
  return { solve: conjugateGradient(A, M), update: () => M.update(), persist: (workings) => M.persist?.(workings) };
}
