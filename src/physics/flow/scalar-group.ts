import { keepsBounds, schemeFor } from '../../fv/convection/schemes.js';
import { Iteration, type Progress } from '../../fv/solve/iteration.js';
import type { Step } from '../../fv/time/clock.js';
import { SINGLE, type Precision } from '../../linear/precision.js';
import type { Divergence } from '../../support/errors.js';
import { atStep, notConverged, shorterStep, type Stall } from './advice.js';
import { converge, type SteadyPlan } from './converge.js';
import type { Coupling, EquationGroup, SteadyReport, StepOutcome } from './coupling.js';
import { ANDERSON_DEPTH, MOST_STEP_ITERATIONS, convectionOf } from './defaults.js';
import type { TransportedScalar } from './transported-scalar.js';

/** Scalars that follow a flow without acting on it. Methods are collective. */
export class ScalarGroup implements EquationGroup {
  readonly names: readonly string[];
  readonly tolerance: number;
  private readonly iteration: Iteration;

  constructor(
    readonly scalars: readonly TransportedScalar[],
    private readonly coupling: Coupling,
    precision: Precision = SINGLE,
  ) {
    const { flow, scalarLimits } = coupling;
    this.names = scalars.flatMap(({ names }) => names);
    this.tolerance = scalarLimits.tolerance;
    this.iteration = new Iteration(
      flow.part.whole,
      scalars,
      ANDERSON_DEPTH[flow.settings.time ? 'step' : 'steady'],
      precision,
    );
  }

  solveStep(step: Step): StepOutcome {
    const { tolerance, maxIterations } = this.coupling.scalarLimits;
    const progress = this.iteration.run(
      { tolerance, least: 1, most: maxIterations ?? MOST_STEP_ITERATIONS },
      () => true,
    );
    if (progress.isConverged) return progress;
    const stall = { when: atStep(step), tolerance, isLimited: maxIterations !== undefined };
    return { ...progress, failure: () => this.failure(progress, stall) };
  }

  startSteady(): number[] {
    return this.scalars.flatMap((scalar) => scalar.measure(this.tolerance));
  }

  solveSteady(report: SteadyReport): Progress {
    const { scalarLimits, speeds } = this.coupling;
    const failure: SteadyPlan['failure'] = (progress, { isGaining }) =>
      this.failure(progress, { when: '', tolerance: this.tolerance, isGaining });
    return converge(this.iteration, { ...scalarLimits, kind: 'coupled', speeds, failure }, report);
  }

  private failure(progress: Progress, stall: Stall): Divergence {
    const { time, schemes } = this.coupling.flow.settings;
    const scheme = schemeFor(convectionOf(schemes).scalarConvection);
    return notConverged(this.iteration, progress, stall, (name) => [
      ...(time ? [shorterStep(time)] : []),
      ...(scheme.limiter || !keepsBounds(scheme)
        ? ['set schemes.scalarConvection: boundedFromm']
        : []),
      this.scalars[this.names.indexOf(name)].terms.equation.dependence.variesWithField
        ? `check that each value that depends on the ${name} holds over its whole range, and that no source runs away`
        : 'check the sizes of sources and boundary values, and the mesh there',
    ]);
  }
}
