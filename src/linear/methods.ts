import { bicg } from './krylov/bicg.js';
import { bicgstab } from './krylov/bicgstab.js';
import { conjugateGradient } from './krylov/conjugate-gradient.js';
import { eisenstatCg } from './krylov/eisenstat.js';
import { gmres } from './krylov/gmres.js';
import { normalCg } from './krylov/normal-cg.js';
import { singleReductionCg } from './krylov/single-reduction-cg.js';
import { steepestDescent } from './krylov/steepest-descent.js';
import { threeTermCg } from './krylov/three-term-cg.js';
import { createMatrix } from './matrices/create.js';
import type { Matrix } from './matrices/matrix.js';
import type { SparseMatrix } from './matrices/sparse-matrix.js';
import type { Choice, MethodName } from './names.js';
import { createPreconditioner } from './preconditioners/table.js';
import type { Preconditioner, Solver } from './solver.js';
import { dampedJacobi, overRelaxation, richardson, symmetricOverRelaxation } from './stationary.js';

/** A method with its preconditioner, for one matrix. Its members are collective. */
export interface PreparedSolver extends Pick<Preconditioner, 'update' | 'persist'> {
  readonly solve: Solver;
  readonly preconditioner?: Preconditioner;
}

type Preparation = (A: Matrix, choice: Choice) => PreparedSolver;

const FLEXIBLE = { mayVary: true };

const methods: Record<MethodName, Preparation> = {
  cg: preconditioned(conjugateGradient, FLEXIBLE),
  singleReductionCg: preconditioned(singleReductionCg),
  threeTermCg: preconditioned(threeTermCg),
  normalCg: withTransposes(normalCg),
  steepestDescent: preconditioned(steepestDescent),
  bicg: withTransposes(bicg),
  bicgstab: preconditioned(bicgstab),
  gmres: preconditioned((A, M, { restart }) => gmres(A, M, { isFlexible: false, restart })),
  flexibleGmres: preconditioned(
    (A, M, { restart }) => gmres(A, M, { isFlexible: true, restart }),
    FLEXIBLE,
  ),
  richardson: preconditioned((A, M, { relaxation }) => richardson(A, M, relaxation)),
  jacobi: (A, { relaxation }) => dampedJacobi(A, relaxation),
  gaussSeidel: (A) => overRelaxation(A, 1),
  symmetricGaussSeidel: (A, { relaxation }) => symmetricOverRelaxation(A, relaxation),
  sor: (A, { relaxation }) => overRelaxation(A, relaxation),
};

/** For a choice to which `objectionTo` has none. Call `update` before the first solve. */
export function createSolver(A: Matrix, choice: Choice): PreparedSolver {
  return methods[choice.method](A, choice);
}

/** The same, for a caller that measures the result itself. */
export function createInnerSolver(A: SparseMatrix, choice: Choice): PreparedSolver {
  const isSplit = choice.method === 'cg' && choice.preconditioner === 'incompleteCholesky';
  return isSplit ? eisenstatCg(A) : createSolver(A, choice);
}

function preconditioned(
  method: (A: Matrix, M: Preconditioner, choice: Choice) => Solver,
  { mayVary } = { mayVary: false },
): Preparation {
  return (A, choice) => {
    const M = createPreconditioner(choice.preconditioner, A, mayVary);
    return {
      solve: method(A, M, choice),
      preconditioner: M,
      update: () => M.update(),
      persist: (solverState) => M.persist?.(solverState),
    };
  };
}

/** Multigrid apart, the preconditioner of Aᵀ is the transpose of that of A. */
function withTransposes(
  method: (A: Matrix, M: Preconditioner, At: Matrix, Mt: Preconditioner) => Solver,
): Preparation {
  return (A, { preconditioner }) => {
    const M = createPreconditioner(preconditioner, A, false);
    if (A.shape.isSymmetric) return { solve: method(A, M, A, M), update: () => M.update() };

    const At = createMatrix(A.sparsity, A.shape, A.precision);
    const Mt = createPreconditioner(preconditioner, At, false);
    return {
      solve: method(A, M, At, Mt),
      update() {
        At.assignTransposeOf(A);
        M.update();
        Mt.update();
      },
    };
  };
}
