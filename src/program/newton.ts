import { copy, DOUBLE, kernels, type Vector } from '../kernels/kernels.js';
import { gmres } from '../linear/krylov/gmres.js';
import { Operator } from '../linear/operator.js';
import type { Solver } from '../linear/solver.js';
import type { Subdomain } from '../mesh/subdomain.js';
import { SolutionError } from '../support/errors.js';
import { limitsOf } from './limits.js';

/** A product with the Jacobian moves the unknowns by this share of their size. */
const PROBE = 1e-7;
/** So it has about as many good digits, and GMRES is asked for fewer. */
const TIGHTEST_STEP = 1e-5;
/** A step that changes the unknowns by less than this share is rounding. */
const NEGLIGIBLE = 1e-14;

interface Problem {
  readonly unknowns: readonly Float64Array[];
  readonly residuals: () => readonly Float64Array[];
}

/** Newton's method with no matrix: the Jacobian is known by differences of the residuals. */
export class Newton extends Operator {
  private readonly origin = this.newVector();
  private readonly defect = this.newVector();
  private readonly step = this.newVector();
  private readonly trial = this.newVector();
  private readonly solveLinear: Solver;
  private problem: Problem = { unknowns: [], residuals: () => [] };
  private size = 0;

  constructor({ comm, cellCount }: Subdomain, fields: number) {
    super(comm, cellCount * fields, DOUBLE);
    this.solveLinear = gmres(this, { apply: copy }, { isFlexible: false });
  }

  /** Returns the linear iterations. Collective. */
  solve(unknowns: Problem['unknowns'], residuals: Problem['residuals'], given: unknown): number {
    const { origin, defect, step, rows } = this;
    const { tolerance, maxIterations } = limitsOf(given);
    this.problem = { unknowns, residuals };
    unknowns.forEach((values, k) => origin.set(values, k * values.length));
    let [first, iterations, isSettled] = [NaN, 0, false];
    for (;;) {
      this.findResiduals(defect, origin);
      const norm = this.norm(defect);
      if (iterations === 0) first = norm;
      if (Number.isFinite(norm) && (norm <= tolerance * first || isSettled)) return iterations;
      if (!Number.isFinite(norm) || iterations >= maxIterations) {
        throw new SolutionError(
          `The fields did not converge: after ${iterations} iterations the residual is ` +
            `${(norm / first).toPrecision(2)} of the first. Start nearer, or raise maxIterations or tolerance.`,
        );
      }
      this.size = this.norm(origin) || 1;
      const limits = {
        tolerance: Math.max(TIGHTEST_STEP, (0.5 * tolerance * first) / norm),
        maxIterations: maxIterations - iterations,
      };
      const outcome = this.solveLinear(step, defect, { ...limits, isRough: true });
      iterations += Math.max(1, outcome.iterations);
      kernels.combine(origin, 1, origin, -1, step, rows);
      isSettled = outcome.reason === 'converged' && this.norm(step) < NEGLIGIBLE * this.size;
    }
  }

  apply(out: Vector, x: Vector): number {
    const { trial, rows } = this;
    const distance = (PROBE * this.size) / (this.norm(x) || 1);
    kernels.combine(trial, 1, this.origin, distance, x, rows);
    this.findResiduals(out, trial);
    kernels.combine(out, 1 / distance, out, -1 / distance, this.defect, rows);
    return kernels.dot(out, x, rows);
  }

  private findResiduals(out: Vector, at: Vector): void {
    const { unknowns, residuals } = this.problem;
    unknowns.forEach((values, k) =>
      values.set(at.subarray(k * values.length, (k + 1) * values.length)),
    );
    residuals().forEach((part, k) => out.set(part, k * part.length));
  }
}
