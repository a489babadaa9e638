import { allocate } from '../kernels/arena.js';
import { SINGLE, type Precision, type Vector } from '../kernels/kernels.js';
import { conjugateGradient } from './krylov/conjugate-gradient.js';
import { preconditioners, type PreconditionerName } from './preconditioners/table.js';
import { SearchSpace } from './search-space.js';
import type { Effort, Limits, Outcome, Preconditioner, Solver, StopReason } from './solver.js';
import { SparseMatrix } from './sparse-matrix.js';
import type { Coefficients, Sparsity } from './sparsity.js';

/** Equations inflow(x) = rate capacity (x − anchor), or inflow(x) = 0, in double precision. */
export interface System {
  readonly unknowns: Float64Array;
  /** Called after each change to the unknowns. */
  changed(): void;
  /** At the present unknowns. Collective. */
  inflow(): Float64Array;
  readonly storage?: { rate: number; capacity: Float64Array; anchor: Float64Array };
  /** Told how far the solve has come, after each pass. */
  readonly observe?: (effort: Effort) => void;
}

interface Norms {
  readonly residual: number;
  readonly storage: number;
  /** The least residual that the digits of the unknowns allow. */
  readonly rounding: number;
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
 */
export class DefectCorrection {
  private readonly A: SparseMatrix;
  private readonly preconditioner: Preconditioner;
  private readonly inner: Solver;
  private readonly space: SearchSpace;
  private readonly defect: Vector;
  private readonly step: Vector;
  private readonly squares = allocate(Float64Array, 3);
  /** The residual is `defect` times this, which keeps `defect` well inside single precision. */
  private unit = 1;
  /** Inner solves stop near the level at which A and the true operator part ways. */
  private innerTolerance = 0.1;
  /** The last step's storage term over its first residual. */
  private storageShare = 1;
  /** The share of a residual that a fit leaves through rounding alone. */
  private readonly noise: number;

  constructor(sparsity: Sparsity, precision: Precision, preconditioner: PreconditionerName) {
    const A = (this.A = new SparseMatrix(sparsity, precision));
    this.preconditioner = preconditioners[preconditioner](A);
    this.inner = conjugateGradient(A, this.preconditioner);
    this.defect = A.newVector();
    this.step = A.newVector();
    this.noise = precision === SINGLE ? 3e-5 : 1e-10;
    this.space = new SearchSpace(A);
  }

  /** Collective. */
  setMatrix(coefficients: Coefficients): void {
    this.A.assign(coefficients);
    this.preconditioner.update();
    this.space.clear();
  }

  /** Adds `rate` times `capacity` to the diagonal, and keeps the earlier corrections. Collective. */
  shiftMatrix(rate: number, capacity: Float64Array): void {
    const { A, step: shift } = this;
    const { scales } = A;
    for (let i = 0; i < A.rows; i++) shift[i] = rate * capacity[i] * scales[i] * scales[i];
    A.kernels.combine(A.diagonal, 1, A.diagonal, 1, shift, A.rows);
    this.preconditioner.update();
    this.space.shift(shift);
  }

  /**
   * Improves the unknowns in place, until the residual is within the tolerance of the storage term
   * or, without one, of the first residual. Collective.
   */
  solve(system: System, { tolerance, maxIterations }: Limits): Outcome {
    const { space } = this;
    let norms = this.measure(system);
    const first = norms.residual;
    let iterations = 0;
    let best = first;
    let fruitless = 0;
    let passes = 0;
    const reference = (): number => (system.storage ? norms.storage : first);
    const effort = (): Effort => ({
      iterations,
      residual: norms.residual && norms.residual / Math.max(reference(), norms.rounding / tolerance),
    });
    const stop = (reason: StopReason): Outcome => {
      if (process.env.HF_LOG && this.A.comm.rank === 0) (process as unknown as {_rawDebug:(...a:number[])=>void})._rawDebug(passes, iterations, effort().residual, this.innerTolerance);
      return { reason, ...effort() };
    };

    space.beginSolution();
    for (;;) {
      const { residual, rounding } = norms;
      if (!Number.isFinite(residual + rounding)) return stop('not finite');
      if (residual <= Math.max(tolerance * reference(), rounding)) return stop('converged');
      if (fruitless > PATIENCE) return stop(residual < 100 * rounding ? 'converged' : 'stagnation');
      if (iterations >= maxIterations) return stop('iteration limit');
      passes++;

      // Before a step's first pass, its storage term is still to come; the last step's foretells it.
      const expected = system.storage && passes === 1 ? this.storageShare * first : reference();
      const target = Math.max(tolerance * expected, rounding);
      const pass = this.correct(system, residual, target, maxIterations - iterations);
      iterations += pass.iterations;
      if (pass.reason === 'breakdown' || pass.reason === 'not finite') return stop(pass.reason);
      norms = pass.norms;
      this.storageShare = norms.storage / first;
      system.observe?.(effort());
      fruitless = norms.residual < 0.99 * best ? 0 : fruitless + 1;
      best = Math.min(best, norms.residual);
    }
  }

  /** One pass, from a residual of norm `before`. */
  private correct(
    system: System,
    before: number,
    target: number,
    maxIterations: number,
  ): Outcome & { norms: Norms } {
    const { A, space, defect, step, unit } = this;
    const { kernels, rows, scales } = A;
    const { direction, image } = space.fit(step, defect, unit);
    const remainder = unit * A.norm(image);

    // What is left of a very good fit is rounding noise, which only the true residual can show.
    const needsMore = remainder > Math.max(target, this.noise * before);
    let inner: Outcome = { reason: 'converged', iterations: 0, residual: 1 };
    if (needsMore) {
      const tolerance = Math.min(Math.max((MARGIN * target) / remainder, this.innerTolerance), 0.5);
      inner = this.inner(direction, image, { tolerance, maxIterations });
      kernels.combine(step, 1, step, 1, direction, rows);
    }
    kernels.addFromScaled(system.unknowns, unit, scales, step, rows);
    system.changed();
    const norms = this.measure(system);

    if (needsMore) {
      kernels.combine(image, 1, image, -this.unit / unit, defect, rows);
      space.accept(unit);
      this.adaptInnerTolerance(inner.residual, norms.residual / remainder);
    }
    // Pairs that promise much and give little have drifted from the operator.
    const gain = before - norms.residual;
    if (gain < 0.5 * (before - remainder) || (gain <= 0 && !needsMore)) space.clear();
    return { ...inner, norms };
  }

  /** Refreshes `defect`. */
  private measure(system: System): Norms {
    const { A, squares, defect } = this;
    const { unknowns, storage } = system;
    const inflow = system.inflow();
    for (let attempt = 0; ; attempt++) {
      const { unit } = this;
      A.kernels.scaledResidual(defect, squares, 1 / unit, A.scales, inflow, unknowns, storage?.rate ?? 0, storage?.capacity, storage?.anchor, A.rows);
      A.comm.sumEach(squares);
      const length = Math.sqrt(squares[0]);
      const isOutOfRange = length > 0 && length < Infinity && (length < 1e-5 || length > 1e5);
      if (isOutOfRange && attempt === 0) {
        this.unit *= length;
        continue;
      }
      return {
        residual: unit * length,
        storage: unit * Math.sqrt(squares[1]),
        rounding: 4 * Number.EPSILON * unit * Math.sqrt(squares[2]),
      };
    }
  }

  private adaptInnerTolerance(promised: number, achieved: number): void {
    const mismatch = Math.sqrt(Math.max(0, achieved ** 2 - promised ** 2));
    const floor = Math.max(TIGHTEST_INNER, this.innerTolerance / 10);
    this.innerTolerance = Math.min(LOOSEST_INNER, Math.max(floor, ETA * mismatch));
  }
}
