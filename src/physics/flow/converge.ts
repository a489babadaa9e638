import type { Iteration, Progress, Allowance } from '../../fv/solve/iteration.js';
import type { Divergence } from '../../support/errors.js';
import type { SteadyReport } from './coupling.js';
import type { Speeds } from './flow.js';
import { SteadyWatch } from './steady-watch.js';

const MOST_ITERATIONS = { coupled: 1000, segregated: 100_000 };
/** With no new low for this many iterations, or as many as it took to get there, hope is lost. */
const PATIENCE = { coupled: 150, segregated: 2000 };
const MOST_BREAKDOWNS = 5;

export type Count = Omit<Progress, 'residuals'>;

/** Adds to `later` the iterations that came before it. */
export const after = <Later extends Count>(earlier: Count, later: Later): Later => ({
  ...later,
  iterations: earlier.iterations + later.iterations,
  linearIterations: earlier.linearIterations + later.linearIterations,
});

export interface SteadyPlan extends Pick<Allowance, 'seeksStability' | 'nonlinearResidual'> {
  readonly tolerance: number;
  readonly maxIterations?: number;
  readonly kind: keyof typeof PATIENCE;
  readonly speeds: Speeds;
  /** A false time step, which lets the iteration try again after a stall or a breakdown. */
  readonly falseStep?: {
    /** The speed that the forces at the start can be expected to give [m/s]. */
    readonly expectedSpeed: number;
    follow(residual: number): void;
    cut(isBroken: boolean): void;
  };
  /** Called before the fields go back. */
  failure(progress: Progress, watch: SteadyWatch): Divergence;
  /** Called once they have. */
  onRestore?(): void;
}

/** Iterates to a steady state. On failure the fields go back to those that had the lowest residual. Collective. */
export function converge(iteration: Iteration, plan: SteadyPlan, report: SteadyReport): Progress {
  const {
    tolerance,
    kind,
    falseStep,
    seeksStability,
    nonlinearResidual,
    maxIterations: most = MOST_ITERATIONS[kind],
  } = plan;
  const watch = new SteadyWatch(iteration, plan.speeds, PATIENCE[kind]);
  let spent: Count = { iterations: 0, linearIterations: 0 };
  let isHalted = false;
  const goesOn = (inAttempt: Progress): boolean => {
    const progress = after(spent, inAttempt);
    watch.follow(progress.iterations, progress.residuals, falseStep?.expectedSpeed ?? 0);
    if (watch.isBroken) return false;
    // A later attempt starts by measuring fields that have been reported.
    if (inAttempt.iterations > 0 || spent.iterations === 0) isHalted = !report(progress);
    if (progress.iterations > 0) falseStep?.follow(watch.residual);
    return !isHalted && !watch.isHopeless && !(falseStep && watch.hasStalled);
  };

  for (let breakdowns = 0; ;) {
    const allowance = {
      tolerance,
      least: 0,
      most: most - spent.iterations,
      seeksStability,
      nonlinearResidual,
    };
    const outcome = (spent = after(spent, iteration.run(allowance, goesOn)));
    const { isBroken } = watch;
    if (
      isHalted ||
      outcome.isConverged ||
      (!isBroken && Math.max(...outcome.residuals) <= tolerance)
    )
      return outcome;
    if (isBroken) breakdowns++;
    const isLost =
      !falseStep || watch.isHopeless || spent.iterations >= most || breakdowns > MOST_BREAKDOWNS;
    const failure = isLost && plan.failure(outcome, watch);
    if (isLost || isBroken) {
      watch.restore();
      plan.onRestore?.();
    }
    if (failure) throw failure;
    falseStep?.cut(isBroken);
    watch.restart();
  }
}
