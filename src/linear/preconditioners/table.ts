import type { Matrix } from '../matrices/matrix.js';
import { multigrid } from '../multigrid/multigrid.js';
import type { PreconditionerName } from '../names.js';
import type { Preconditioner } from '../solver.js';
import { chebyshev } from './chebyshev.js';
import { identity, incompleteFactors, jacobi } from './splittings.js';

/** `mayVary` says that the method is flexible, and can use a preconditioner that is not linear. */
export const preconditioners: Record<
  PreconditionerName,
  (A: Matrix, mayVary: boolean) => Preconditioner
> = {
  none: identity,
  jacobi,
  chebyshev,
  incompleteCholesky: incompleteFactors,
  incompleteLu: incompleteFactors,
  multigrid,
};
