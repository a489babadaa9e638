import { Doing, during } from '../../support/accounts.js';
import type { Matrix } from '../matrices/matrix.js';
import { multigrid } from '../multigrid/multigrid.js';
import type { PreconditionerName } from '../names.js';
import type { Preconditioner } from '../solver.js';
import { chebyshev } from './chebyshev.js';
import { identity, incompleteFactors, jacobi } from './splittings.js';

type Preparation = (A: Matrix, mayVary: boolean) => Preconditioner;

const preconditioners: Record<PreconditionerName, Preparation> = {
  none: identity,
  jacobi,
  chebyshev,
  incompleteCholesky: incompleteFactors,
  incompleteLu: incompleteFactors,
  multigrid,
};

/** `mayVary` says that the method is flexible, and can use a preconditioner that is not linear. */
export function createPreconditioner(
  name: PreconditionerName,
  A: Matrix,
  mayVary: boolean,
): Preconditioner {
  const M = during(Doing.preconditioner, () => preconditioners[name](A, mayVary));
  return {
    isVariable: M.isVariable,
    update: () => during(Doing.preconditioner, () => M.update()),
    apply: (z, r) => during(Doing.preconditioner, () => M.apply(z, r)),
    persist: (solverState) => M.persist?.(solverState),
  };
}
