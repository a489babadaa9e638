import { kernels } from '../kernels/kernels.js';
import type { Effort } from '../linear/solver.js';
import type { MaximumPrinciple } from './diffusion/maximum-principle.js';
import type { Equation } from './equation.js';
import { notConverged } from './failures.js';
import { ImplicitSolver, type SolverOptions } from './implicit-solver.js';
import { balanceOf, type Balance } from './time/ledger.js';

/** The imbalance that is aimed for, in tolerances, and the most that is accepted if a solve then fails. */
const IMBALANCE = { tolerances: 100, most: 1e-3 };
/** What a solve that has just been limited may leave of its small first residual. */
const AFTER_LIMITING = 1e-3;

export interface SteadyProblem {
  readonly equation: Equation;
  /** What enters the mesh through each patch. */
  patchInflows(): Float64Array;
  readonly maximumPrinciple?: MaximumPrinciple;
}

/**
 * Solves inflow(φ) = 0, and returns the balance of the rates. A good conductor can dominate the
 * first residual though little passes through it. So the solve goes on until the cells' imbalances,
 * whose sum bounds the error of every flow, are small beside what passes through the body. Collective.
 */
export function solveSteady(
  { equation, patchInflows, maximumPrinciple }: SteadyProblem,
  options: SolverOptions,
  observe: (effort: Effort) => void,
): Balance {
  const { field } = equation;
  const { comm, cellCount } = field.mesh;
  const solver = new ImplicitSolver(equation, options);
  let done: Effort = { iterations: 0, residual: 1 };
  const since = ({ iterations, residual }: Effort): Effort => ({
    iterations: done.iterations + iterations,
    residual: done.residual * residual,
  });
  const totals = (): number[] => equation.totals().map((local) => comm.sum(local));
  const measure = (): { left: number; passing: number } => ({
    left: comm.sum(kernels.sumOfSizes(equation.inflow(), cellCount)),
    passing: patchInflows().reduce((sum, inflow) => sum + Math.abs(inflow), Math.abs(totals()[1])),
  });

  for (let [tolerance, before] = [options.tolerance, Infinity]; ;) {
    const outcome = solver.solveSteady(tolerance, (effort) => observe(since(effort)));
    done = since(outcome);
    const { left, passing } = measure();
    if (outcome.reason !== 'converged') {
      if (before < Infinity && left <= IMBALANCE.most * passing) break;
      throw notConverged(equation, { ...outcome, ...done }, options.tolerance);
    }
    const allowed = IMBALANCE.tolerances * options.tolerance * passing;
    // Without gain, the imbalance is down to rounding.
    if (left > allowed && left < 0.5 * before) {
      [tolerance, before] = [Math.max(options.tolerance, (0.1 * allowed) / left), left];
    } else if (maximumPrinciple?.isBrokenBy(field.extremes())) {
      maximumPrinciple.enforce();
      solver.restart();
      [tolerance, before] = [Math.max(options.tolerance, AFTER_LIMITING), Infinity];
    } else break;
  }
  const [net, sources] = totals();
  return balanceOf(net, sources, 0);
}
