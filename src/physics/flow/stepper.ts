import { signalsIn } from '../../expression/signals.js';
import { unstableScheme } from '../../fv/convection/instability.js';
import { TimeLoop, type Attempt } from '../../fv/solve/time-loop.js';
import { fixedClock, type Step } from '../../fv/time/clock.js';
import { courantClock } from '../../fv/time/courant-clock.js';
import { ForcedClock } from '../../fv/time/forced-clock.js';
import { backwardDifference } from '../../fv/time/implicit.js';
import { LEAST_SHARE } from '../../fv/time/overshoot.js';
import type { Archive, SolverState } from '../../support/archive.js';
import { Divergence } from '../../support/errors.js';
import type { Residuals, Stepper } from '../model.js';
import { atStep } from './advice.js';
import type { Coupling, EquationGroup } from './coupling.js';
import type { FlowTime } from './time-schema.js';
import type { TransportedScalar } from './transported-scalar.js';

/** Takes a flow through time, by backward differences. Every method is collective. */
export class FlowStepper extends TimeLoop<Residuals> implements Stepper {
  protected readonly clock: ForcedClock;
  private readonly scalars: readonly TransportedScalar[];

  /** Each step solves the `groups` in turn. The first is the coupling. */
  constructor(
    private readonly coupling: Coupling,
    private readonly groups: readonly EquationGroup[],
    private readonly time: FlowTime,
  ) {
    super();
    const { flow } = coupling;
    const { end, courant, step, maxStep, scheme } = time;
    this.scalars = groups.flatMap(({ scalars }) => scalars);
    const schedule = { end, every: flow.settings.time && flow.settings.output.every };
    const limits = {
      courant: courant ?? 1,
      firstStep: step,
      maxStep: courant ? maxStep : step,
    };
    const rate = (): number =>
      Math.max(
        courant ? coupling.courantRate(this.now.number === 0) : 0,
        limits.courant * (coupling.stabilityRate?.() ?? 0),
      );
    const clock =
      courant || coupling.cutsFixedSteps
        ? courantClock(schedule, limits, rate)
        : fixedClock(schedule, [step ?? 0]);
    const signals = signalsIn(flow.settings.time ? flow.settings : {});
    this.clock = new ForcedClock(clock, {
      signals,
      end,
      isFixed: !courant,
      isLiteral: scheme !== 'boundedBdf2',
    });
    flow.rate = 1 / this.clock.next(this.now).size;
    coupling.prime();
  }

  override advance(): Step & Residuals {
    this.coupling.beforeStep?.();
    return super.advance();
  }

  persist(archive: Archive, solverState?: SolverState): void {
    const { coupling, clock } = this;
    const { flow } = coupling;
    this.persistTime(archive);
    flow.state?.persist(archive, solverState);
    for (const scalar of this.scalars) scalar.persist(archive, solverState);
    clock.persist(archive);
    coupling.persist(archive, solverState);
    const isRestored = archive.isRestoring && this.now.number > 0;
    // A step that ends on a switch has taken its values from just before it.
    flow.time = archive.value('valuesAt', isRestored ? this.now.end : flow.time);
    if (isRestored) coupling.follow(this.now.end >= this.time.end);
  }

  protected attempt(step: Step): Attempt<Residuals> {
    const { clock, coupling } = this;
    const parts: number[] = [];
    let iterations = 0;
    const ended = (stands: boolean, failure?: Divergence): Attempt<Residuals> => ({
      iterations,
      residual: Math.max(...parts),
      parts,
      stands,
      failure,
    });

    this.begin(step);
    const due = [...this.groups];
    for (let group; (group = due.shift());) {
      const { failure, isFinal, ...progress } = group.solveStep(step);
      iterations += progress.linearIterations;
      coupling.counts.iterations += progress.iterations;
      if (failure) return ended(false, isFinal || !clock.retries(step) ? failure() : undefined);
      const overshooting =
        this.time.scheme === 'boundedBdf2'
          ? group.scalars.filter((scalar) => scalar.overshoots(step.sinceRestart === 1))
          : [];
      if (overshooting.length === 0) parts.push(...progress.residuals);
      else if (clock.halves(step, LEAST_SHARE)) return ended(false);
      else {
        for (const scalar of overshooting) scalar.useEuler(step.size);
        due.unshift(group);
      }
    }
    for (const scalar of this.scalars) {
      const place = scalar.unstablePlace(step.end);
      if (place)
        return ended(false, new Divergence(unstableScheme(scalar.field.name, atStep(step), place)));
    }
    return ended(true);
  }

  protected commit(step: Step): number {
    const { flow } = this.coupling;
    for (const { interpolation } of flow.phases) interpolation.recover();
    for (const scalar of this.scalars) scalar.commit();
    flow.continuity.level(flow.pressure);
    flow.state?.commit();
    this.clock.accepts(step);
    return this.coupling.commitStep(step);
  }

  protected rollBack(step: Step, isFinal: boolean): void {
    const { flow, counts } = this.coupling;
    flow.state?.rollBack();
    flow.time = step.start;
    counts.retries += Number(!isFinal);
    this.coupling.follow(isFinal);
  }

  /** Sets the old values, and starts each field from where its last change would take it. */
  private begin(step: Step): void {
    const { coupling } = this;
    const { flow } = coupling;
    const { sinceRestart, size, inside } = step;
    const last = this.now.size;
    const isSecondOrder = this.time.scheme !== 'implicitEuler' && sinceRestart > 1;
    const { effectiveStep, shares } = backwardDifference(size, isSecondOrder ? [last] : []);
    // The first step's change may be a sudden start, which is no guide to the second.
    const extrapolates = sinceRestart > 2 && (isSecondOrder || coupling.alwaysExtrapolates);
    flow.state?.begin(shares[0], extrapolates ? size / last : 0);
    for (const scalar of this.scalars) scalar.beginStep(size);
    flow.turbulence?.beginStep();
    [flow.time, flow.rate] = [flow.settings.time ? inside[1] : 0, 1 / effectiveStep];
    coupling.beginStep(step);
  }
}
