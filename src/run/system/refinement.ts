import type { Vector } from '../../kernels/kernels.js';
import type { Matrix } from '../../linear/matrices/matrix.js';
import type { Limits, Outcome, Solver } from '../../linear/solver.js';

/** A residual within this many rounding errors of |A||x| is as small as it can be made. */
const ROUNDING_ERRORS = 8;
/** No larger residual is put down to rounding: a singular matrix excuses any, with a huge x. */
const LARGEST_EXCUSED = 1e-4;
/** With its rows equilibrated, the residual may be this many tolerances. */
const EQUILIBRATED = 10;

export interface Problem {
  readonly A: Matrix;
  readonly b: Vector;
  /** ‖ |A| |x| ‖. Collective. */
  magnitude(x: Vector): number;
  /** The norm with each row divided by its largest entry in A. Collective. */
  equilibratedNorm(v: Vector): number;
}

/**
 * Solves for `x`, which comes zeroed, and judges by the true residual. A method's own residual can
 * drift from that, and then it is set to work again on what is left. Collective.
 */
function reachTolerance(x: Vector, problem: Problem, solver: Solver, limits: Limits): Outcome {
  const { A, b } = problem;
  const r = A.newVector();
  const first = A.norm(b);
  if (first === 0) return { reason: 'converged', iterations: 0, residual: 0 };

  let step: Vector | undefined;
  let iterations = 0;
  let aim = limits.tolerance;
  for (let before = 1; ;) {
    const tolerance = Math.max(aim, Number.EPSILON);
    const allowance = { tolerance, maxIterations: limits.maxIterations - iterations };
    const pass = step ? solver(step, r, allowance) : solver(x, b, allowance);
    if (step) A.kernels.combine(x, 1, x, 1, step, A.rows);
    iterations += pass.iterations;
    A.residual(r, b, x);
    const residual = A.norm(r) / first;
    const stop = (reason: Outcome['reason']): Outcome => ({ reason, iterations, residual });
    if (residual <= limits.tolerance) return stop('converged');

    const rounding = (Number.EPSILON * problem.magnitude(x)) / first;
    const mayGain = pass.reason === 'converged' && residual < before / 2 && residual > rounding;
    if (!mayGain) {
      const excused = Math.min(ROUNDING_ERRORS * rounding, LARGEST_EXCUSED);
      if (residual <= excused) return stop('converged');
      if (pass.reason !== 'converged') return stop(pass.reason);
      return stop(Number.isFinite(residual) ? 'stagnation' : 'not finite');
    }
    step ??= A.newVector();
    before = residual;
    aim = (0.5 * limits.tolerance) / residual;
  }
}

/**
 * A few rows with huge entries, such as penalties, can make up all of ‖b‖ and hide the others. So
 * the solve goes on until the residual is also small with every row at the same size. Collective.
 */
export function solveAndRefine(
  x: Vector,
  problem: Problem,
  solver: Solver,
  limits: Limits,
): Outcome {
  const { A, b } = problem;
  const outcome = reachTolerance(x, problem, solver, limits);
  const first = problem.equilibratedNorm(b);
  if (outcome.reason !== 'converged' || first === 0) return outcome;
  const [r, step] = [A.newVector(), A.newVector()];
  const allowed = EQUILIBRATED * Math.max(limits.tolerance, outcome.residual);
  let { iterations } = outcome;
  let pass: Outcome | undefined;
  for (let before = Infinity; ;) {
    A.residual(r, b, x);
    const left = problem.equilibratedNorm(r) / first;
    const stop = (reason: Outcome['reason']): Outcome => ({
      reason,
      iterations,
      residual: A.norm(r) / A.norm(b),
    });
    if (left <= allowed) return stop('converged');
    if (!(left < before / 2)) {
      // With every row at size 1, |A||x| is about |x|.
      const rounding = (ROUNDING_ERRORS * Number.EPSILON * A.norm(x)) / first;
      if (left <= Math.min(rounding, LARGEST_EXCUSED)) return stop('converged');
      return stop(pass && pass.reason !== 'converged' ? pass.reason : 'stagnation');
    }
    before = left;
    // The huge rows' rounding may again be most of the residual, so this aims as low as it can.
    pass = solver(step, r, {
      tolerance: Math.max(1e-14, limits.tolerance ** 2),
      maxIterations: limits.maxIterations - iterations,
    });
    iterations += pass.iterations;
    A.kernels.combine(x, 1, x, 1, step, A.rows);
  }
}
