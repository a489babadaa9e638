import type { Archive } from '../../support/archive.js';
import { fractionDone, type SteadyProgress, type SteadySolver } from '../model.js';
import { flowTolerance } from './defaults.js';
import { ranAway, stalled } from './failures.js';
import type { Iteration, Progress } from './iteration.js';
import type { Problem } from './problem.js';
import { startingRate, startStratified } from './steady-start.js';
import { SteadyWatch } from './steady-watch.js';

const MOST_ITERATIONS = { coupled: 1000, segregated: 100_000 };
/** With no new low for this many iterations, or as many as it took to get there, hope is lost. */
const PATIENCE = { coupled: 150, segregated: 2000 };
/** The factors by which the false time step is cut after a stall, and after a breakdown. */
const CUT = { stalled: 2, broken: 10 };
const MOST_BREAKDOWNS = 5;

type Count = Omit<Progress, 'residuals'>;

const after = <Later extends Count>(earlier: Count, later: Later): Later => ({
  ...later,
  iterations: earlier.iterations + later.iterations,
  linearIterations: earlier.linearIterations + later.linearIterations,
});

/** Converges each of a flow's outer iterations in turn. Every method is collective. */
export class SteadyFlow implements SteadySolver {
  /** Outer iterations, with those before a resume. */
  iterations = 0;
  /** The rate of the false time step at the checkpoint that the run resumed from [1/s]. */
  private resumedRate?: number;

  constructor(private readonly problem: Problem) {}

  solve(goesOn: (progress: SteadyProgress) => boolean): void {
    const { problem } = this;
    const { settings, iterations, flow, scales } = problem;
    const tolerance = flowTolerance(settings);
    scales.update();
    startStratified(problem);
    const latest = iterations.map(({ balances }) =>
      balances.flatMap((balance) => balance.measure(tolerance)),
    );
    problem.falseStep?.start(startingRate(problem), this.resumedRate);
    let spent: Count = { iterations: this.iterations, linearIterations: 0 };
    let isHalted = false;
    for (const [k, iteration] of iterations.entries()) {
      const report = (progress: Progress): boolean => {
        latest[k] = [...progress.residuals];
        const residual = Math.max(...progress.residuals);
        const fraction = (k + fractionDone(residual, tolerance)) / iterations.length;
        const total = after(spent, progress);
        this.iterations = total.iterations;
        isHalted = !goesOn({
          iterations: total.linearIterations,
          residual,
          parts: latest.flat(),
          fraction,
        });
        return !isHalted;
      };
      spent = after(spent, converge(problem, iteration, tolerance, report));
      if (isHalted) break;
    }
    flow.enclosures.level(flow.pressure);
  }

  /** The flux follows from the cells' fields. A changed case takes only those, as its first guess. */
  persist(archive: Archive): void {
    const { flow, fluid, passengers, iterations, falseStep } = this.problem;
    for (const { name, owned } of [
      ...flow.velocity.components.map(({ field }) => field),
      flow.pressure,
    ])
      fluid.through(archive).cells(name, owned);
    for (const { scalar, part } of passengers) {
      const { name, owned } = scalar.terms.equation.field;
      part.through(archive).cells(name, owned);
    }
    if (!archive.hasCaseChanged) {
      this.iterations = archive.value('iterations', this.iterations);
      this.resumedRate = archive.value('falseRate', falseStep?.rate);
    }
    if (!archive.isRestoring) return;
    for (const { balances } of iterations) for (const balance of balances) balance.changed();
    flow.updateFlux();
  }
}

/**
 * The coupled solver answers a stall or a breakdown with a shorter false time step, and tries again.
 * On failure the fields go back to those that had the lowest residual.
 */
function converge(
  problem: Problem,
  iteration: Iteration,
  tolerance: number,
  report: (progress: Progress) => boolean,
): Progress {
  const { settings, scales, algorithm } = problem;
  const isFlow = iteration.balances[0] === algorithm;
  const falseStep = isFlow ? problem.falseStep : undefined;
  const kind = falseStep || !isFlow ? 'coupled' : 'segregated';
  const most = settings.solver.maxIterations ?? MOST_ITERATIONS[kind];
  const watch = new SteadyWatch(iteration, scales, PATIENCE[kind]);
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
      seeksStability: isFlow,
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
    if (
      !falseStep ||
      watch.isHopeless ||
      spent.iterations >= most ||
      breakdowns > MOST_BREAKDOWNS
    ) {
      const failure = watch.hasRunAway
        ? ranAway(problem, ` at iteration ${outcome.iterations}`)
        : stalled(problem, iteration, outcome, '', watch.isGaining);
      watch.restore();
      problem.flow.update();
      throw failure;
    }
    if (isBroken) {
      watch.restore();
      scales.update();
    }
    falseStep.shorten(isBroken ? CUT.broken : CUT.stalled);
    algorithm.recover?.();
    watch.restart();
  }
}
