import { kernels, type Precision, type Vector } from '../kernels/kernels.js';
import { Doing, during } from '../support/accounts.js';
import type { SolverState } from '../support/archive.js';
import { SparseMatrix } from './matrices/sparse-matrix.js';
import { createInnerSolver, type PreparedSolver } from './methods.js';
import type { Choice } from './names.js';
import type { Limits } from './solver.js';
import type { Coefficients, Shape, Sparsity } from './sparsity.js';

/** A correction that leaves this many times the residual has diverged, and is dropped. */
const RUNAWAY = 1e3;

/** Turns a residual into a rough correction, for an outer iteration that will measure the result. */
export class Corrector {
  private readonly A: SparseMatrix;
  private readonly solver: PreparedSolver;
  private readonly b: Vector;
  private readonly x: Vector;

  constructor(sparsity: Sparsity, shape: Shape, precision: Precision, choice: Choice) {
    const A = (this.A = new SparseMatrix(sparsity, shape, precision));
    this.solver = createInnerSolver(A, choice);
    [this.b, this.x] = [A.newVector(), A.newVector()];
  }

  /** Collective. */
  setMatrix(coefficients: Coefficients): void {
    during(Doing.assembly, () => this.A.assign(coefficients));
    this.solver.update();
  }

  /** values += A⁻¹ residual. Returns the iterations. Collective. */
  correct(values: Float64Array, residual: Float64Array, limits: Limits): number {
    const { A, b, x } = this;
    // The unit keeps the vectors inside the range of single precision.
    const largest = A.comm.max(kernels.largestSize(residual, A.rows));
    if (largest === 0) return 0;
    const unit = largest * A.comm.max(A.scales[0] ?? 0);
    A.kernels.toScaled(b, 1 / unit, A.scales, residual, A.rows);
    const { iterations, residual: left, reason } = this.solver.solve(x, b, limits);
    // Not every caller measures the result, so a broken system must not pass for a solved one.
    if (reason === 'not finite') values.fill(NaN);
    else if (left < RUNAWAY) A.kernels.addFromScaled(values, unit, A.scales, x, A.rows);
    return iterations;
  }

  /** Only a multigrid has any, and it must have had a matrix. */
  persist(solverState: SolverState): void {
    this.A.persist(solverState);
    this.solver.persist?.(solverState);
    this.solver.update();
  }
}
