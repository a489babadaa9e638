import { kernels } from '../kernels/kernels.js';
import type { Effort, Outcome } from '../linear/solver.js';
import type { Archive } from '../support/archive.js';
import { Divergence } from '../support/errors.js';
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
 * Solves inflow(φ) = 0. A good conductor can dominate the first residual though little passes
 * through it. So the solve goes on until the cells' imbalances, whose sum bounds the error of every
 * flow, are small beside what passes through the body. Every method is collective.
 */
export class SteadySolve {
  /** The residual over the very first, and the share of it that the present solve may leave. */
  private progress: { residual: number; tolerance: number };

  constructor(
    private readonly problem: SteadyProblem,
    private readonly options: SolverOptions,
  ) {
    this.progress = { residual: 1, tolerance: options.tolerance };
  }

  /** `goesOn` hears of each iteration, and may call a halt. */
  solve(goesOn: (effort: Effort, isTrial?: boolean) => boolean): void {
    const { problem, options } = this;
    const { equation, maximumPrinciple } = problem;
    let isHalted = false;
    const solver = new ImplicitSolver(equation, { ...options, isHalted: () => isHalted });
    let done: Effort = { iterations: 0, residual: this.progress.residual };
    const since = ({ iterations, residual }: Effort): Effort => ({
      iterations: done.iterations + iterations,
      residual: done.residual * residual,
    });

    for (let [tolerance, before] = [this.progress.tolerance, Infinity]; ;) {
      const outcome = solver.solveSteady(tolerance, (effort, isTrial) => {
        const { residual } = since(effort);
        if (!isTrial)
          this.progress = { residual, tolerance: Math.min(1, tolerance / effort.residual) };
        isHalted = !goesOn(since(effort), isTrial);
      });
      if (isHalted) return;
      done = since(outcome);
      const { left, passing } = this.measure();
      if (outcome.reason !== 'converged') {
        if (before < Infinity && left <= IMBALANCE.most * passing) return;
        throw this.failure({ ...outcome, ...done });
      }
      const allowed = IMBALANCE.tolerances * options.tolerance * passing;
      // Without gain, the imbalance is down to rounding.
      if (left > allowed && left < 0.5 * before) {
        [tolerance, before] = [Math.max(options.tolerance, (0.1 * allowed) / left), left];
      } else if (maximumPrinciple?.isBrokenBy(equation.field.extremes())) {
        maximumPrinciple.enforce();
        solver.restart();
        [tolerance, before] = [Math.max(options.tolerance, AFTER_LIMITING), Infinity];
      } else return;
    }
  }

  /** That of the rates. */
  balance(): Balance {
    const [net, sources] = this.totals();
    return balanceOf(net, sources, 0);
  }

  /** A changed case takes only the field, as its first guess. */
  persist(archive: Archive): void {
    const { equation, maximumPrinciple } = this.problem;
    archive.cells(equation.field.name, equation.field.owned);
    if (archive.isRestoring) equation.field.changed();
    if (archive.hasCaseChanged) return;
    this.progress = archive.value('progress', this.progress);
    maximumPrinciple?.persist(archive);
  }

  private totals(): number[] {
    const { equation } = this.problem;
    return equation.totals().map((local) => equation.field.mesh.comm.sum(local));
  }

  private measure(): { left: number; passing: number } {
    const { equation, patchInflows } = this.problem;
    const { comm, cellCount } = equation.field.mesh;
    const left = comm.sum(kernels.sumOfSizes(equation.residual(), cellCount));
    const inflows = patchInflows();
    const sources = Math.abs(this.totals()[1]);
    return { left, passing: inflows.reduce((sum, inflow) => sum + Math.abs(inflow), sources) };
  }

  /** A field that has run away is worth neither seeing nor going on from. */
  private failure(outcome: Outcome): Error {
    const error = notConverged(this.problem.equation, outcome, this.options.tolerance);
    return outcome.residual < 1 ? new Divergence(error.message) : error;
  }
}
