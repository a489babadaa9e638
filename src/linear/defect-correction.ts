import { allocate } from '../kernels/arena.js';
import type { Precision, Vector } from '../kernels/kernels.js';
import { conjugateGradient } from './krylov/conjugate-gradient.js';
import { preconditioners, type PreconditionerName } from './preconditioners/table.js';
import { SearchSpace } from './search-space.js';
import type { Effort, Limits, Outcome, Preconditioner, Solver, StopReason } from './solver.js';
import { SparseMatrix } from './sparse-matrix.js';
import type { Coefficients, Sparsity } from './sparsity.js';

/** Equations R(x) = 0, in double precision. */
export interface System {
  readonly unknowns: Float64Array;
  /** Called after each change to the unknowns. */
  changed(): void;
  /** R at the present unknowns. Collective. */
  residual(): Float64Array;
  /** Told how far the solve has come, after each pass. */
  readonly observe?: (effort: Effort) => void;
}

/** An inner solve aims this far below the target, so that later steps may need none. */
const MARGIN = Number(process.env.HF_MARGIN ?? 0.5);
const ETA = Number(process.env.HF_ETA ?? 0.5);
const LOOSEST_INNER = 0.3;
const TIGHTEST_INNER = 1e-5;
/** Passes in a row without gain, after which the solve has stagnated. */
const PATIENCE = 30;

/**
 * Solves R(x) = 0 given a matrix A ≈ −∂R/∂x, which may lack terms (the non-orthogonal flux) and
 * digits. Each pass cancels what it can of the residual with earlier corrections, of this solve and
 * those before it, and leaves the rest to conjugate gradients on A. Only the true residual decides.
 *
 * Rows and columns are scaled by diag(A)^−½ and residuals to unit length, so that neither units
 * nor single precision's range matter.
 */
export class DefectCorrection {
  private readonly A: SparseMatrix;
  private readonly preconditioner: Preconditioner;
  private readonly inner: Solver;
  private readonly space: SearchSpace;
  private readonly scales: Vector;
  private readonly defect: Vector;
  private readonly step: Vector;
  private readonly squares = allocate(Float64Array, 2);
  /** Inner solves stop near the level at which A and the true operator part ways. */
  private innerTolerance = 0.1;

  constructor(sparsity: Sparsity, precision: Precision, preconditioner: PreconditionerName) {
    const A = (this.A = new SparseMatrix(sparsity, precision));
    this.preconditioner = preconditioners[preconditioner](A);
    this.inner = conjugateGradient(A, this.preconditioner);
    this.scales = A.newVector();
    this.defect = A.newVector();
    this.step = A.newVector();
    this.space = new SearchSpace(A);
  }

  /** Collective. */
  setMatrix(coefficients: Coefficients): void {
    const { A, scales } = this;
    for (let i = 0; i < A.rows; i++) scales[i] = 1 / Math.sqrt(coefficients.diagonal[i]);
    A.assign(coefficients, scales);
    this.preconditioner.update();
    this.space.clear();
  }

  /** Improves the unknowns in place. Collective. */
  solve(system: System, { tolerance, maxIterations }: Limits): Outcome {
    const { A, space, scales, defect, step } = this;
    const { kernels, rows } = A;
    let { norm, rounding } = this.measure(system);
    const firstNorm = norm;
    let iterations = 0;
    let best = norm;
    let fruitless = 0;
    let passes = 0;
    const stop = (reason: StopReason): Outcome => {
      if (process.env.HF_LOG && A.comm.rank === 0)
        (process as unknown as { _rawDebug: (...a: number[]) => void })._rawDebug(
          passes,
          iterations,
          norm / firstNorm,
          this.innerTolerance,
        );
      return { reason, iterations, residual: firstNorm === 0 ? 0 : norm / firstNorm };
    };

    space.beginSolution();
    for (;;) {
      if (!Number.isFinite(norm + rounding)) return stop('not finite');
      const target = Math.max(tolerance * firstNorm, rounding);
      if (norm <= target) return stop('converged');
      if (fruitless > PATIENCE) return stop(norm < 100 * rounding ? 'converged' : 'stagnation');
      if (iterations >= maxIterations) return stop('iteration limit');
      passes++;

      const scale = norm;
      const { direction, image } = space.fit(step, defect, scale);
      const remainder = scale * A.norm(image);
      kernels.addFromScaled(system.unknowns, scale, scales, step, rows);
      let inner: Outcome | undefined;
      if (remainder > target || fruitless > 0) {
        inner = this.inner(direction, image, {
          tolerance: Math.min(Math.max((MARGIN * target) / remainder, this.innerTolerance), 0.5),
          maxIterations: maxIterations - iterations,
        });
        iterations += inner.iterations;
        if (inner.reason === 'breakdown' || inner.reason === 'not finite')
          return stop(inner.reason);
        kernels.addFromScaled(system.unknowns, scale, scales, direction, rows);
      }
      system.changed();
      ({ norm, rounding } = this.measure(system));

      if (inner) {
        kernels.combine(image, 1, image, -norm / scale, defect, rows);
        space.accept(scale);
        this.adaptInnerTolerance(inner.residual, norm / remainder);
      }
      system.observe?.({ iterations, residual: norm / firstNorm });
      fruitless = norm < 0.99 * best ? 0 : fruitless + 1;
      best = Math.min(best, norm);
    }
  }

  /** Sets `defect` to the residual at unit length. `rounding` is the least norm doubles allow. */
  private measure(system: System): { norm: number; rounding: number } {
    const { A, scales, squares } = this;
    const residual = system.residual();
    A.kernels.weightedSquares(squares, residual, system.unknowns, scales, A.rows);
    A.comm.sumEach(squares);
    const norm = Math.sqrt(squares[0]);
    A.kernels.toScaled(this.defect, norm > 0 ? 1 / norm : 0, scales, residual, A.rows);
    return { norm, rounding: 2 * Number.EPSILON * Math.sqrt(squares[1]) };
  }

  private adaptInnerTolerance(promised: number, achieved: number): void {
    const mismatch = Math.sqrt(Math.max(0, achieved ** 2 - promised ** 2));
    const floor = Math.max(TIGHTEST_INNER, this.innerTolerance / 10);
    this.innerTolerance = Math.min(LOOSEST_INNER, Math.max(floor, ETA * mismatch));
  }
}
