import type { Vector } from '../../kernels/kernels.js';
import type { Matrix } from '../../linear/matrices/matrix.js';
import type { Limits, Outcome, Solver } from '../../linear/solver.js';

/** A residual within this many rounding errors of |A||x| is as small as it can be made. */
const ROUNDING_ERRORS = 8;
/** No larger residual is put down to rounding: a singular matrix excuses any, with a huge x. */
const LARGEST_EXCUSED = 1e-4;

export interface Problem {
  readonly A: Matrix;
  readonly b: Vector;
  /** ‖ |A| |x| ‖. Collective. */
  magnitude(x: Vector): number;
}

/**
 * Solves for `x`, which comes zeroed, and judges by the true residual. A method's own residual can
 * drift from that, and then it is set to work again on what is left. Collective.
 */
export function solveAndRefine(
  x: Vector,
  problem: Problem,
  solver: Solver,
  limits: Limits,
): Outcome {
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
