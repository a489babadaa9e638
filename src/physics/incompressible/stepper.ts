import { InstabilityWatch, unstableScheme } from '../../fv/convection/instability.js';
import { TimeLevels } from '../../fv/fields/time-levels.js';
import { fixedClock, type Moment, type Step } from '../../fv/time/clock.js';
import { courantClock } from '../../fv/time/courant-clock.js';
import type { ForcedClock } from '../../fv/time/forced-clock.js';
import { LEAST_SHARE } from '../../fv/time/overshoot.js';
import { followingCase } from '../flow/clock.js';
import { backwardDifference } from '../../fv/time/implicit.js';
import type { Archive, SolverState } from '../../support/archive.js';
import { Divergence } from '../../support/errors.js';
import type { FlowTime } from '../flow/time-schema.js';
import type { Residuals, Stepper } from '../model.js';
import { algorithmOf, flowTolerance } from './defaults.js';
import { ranAway, stalled } from './failures.js';
import type { CarriedScalar } from './carried-scalar.js';
import type { Iteration } from './iteration.js';
import type { Problem } from './problem.js';

const MOST_ITERATIONS = 300;
/** PISO checks no residual, so it has diverged once a step both outruns the mesh and does this to the speed. */
const RUNAWAY = { growth: 2, courant: 10, firstStep: 4 };

interface Attempt extends Residuals {
  readonly failure?: Divergence;
  /** Whether a shorter step would fail too. */
  readonly isFinal?: boolean;
  /** Set if a scalar has overshot its bounds, and the clock has halved the step. */
  readonly isHalved?: boolean;
}

/** Takes a flow through time. Every method is collective. */
export class FlowStepper implements Stepper {
  now: Moment = { number: 0, end: 0, size: 0 };
  /** Outer iterations, over all steps. */
  iterations = 0;
  private readonly velocities: TimeLevels[];
  private readonly pressure: TimeLevels;
  private readonly flux: TimeLevels;
  private readonly deviations: TimeLevels;
  private readonly trends: TimeLevels[];
  private readonly clock: ForcedClock;
  private readonly watches: { name: string; size: () => number; watch: InstabilityWatch }[];

  constructor(
    private readonly problem: Problem,
    private readonly time: FlowTime,
  ) {
    const { flow, passengers, settings } = problem;
    this.velocities = flow.velocity.components.map(
      ({ field }) => new TimeLevels(field.name, field.owned, 'cells'),
    );
    this.pressure = new TimeLevels('pressure', flow.pressure.owned, 'cells');
    this.flux = new TimeLevels('flux', flow.flux.values, 'faces');
    this.deviations = new TimeLevels('deviation', flow.interpolation.deviations, 'faces');
    this.trends = [
      ...this.velocities,
      this.flux,
      this.deviations,
      ...passengers.flatMap(({ scalar }) => scalar.trend ?? []),
    ];
    this.watches = [
      {
        name: 'velocity',
        size: () => problem.scales.speed,
        watch: new InstabilityWatch(flow.momentum.convections),
      },
      ...passengers.flatMap(({ scalar }) => {
        const { convection, bounds } = scalar.terms;
        if (!convection || bounds) return [];
        return {
          name: scalar.names[0],
          size: () => scalar.range,
          watch: new InstabilityWatch([convection]),
        };
      }),
    ];
    const schedule = { end: time.end, every: settings.output.every };
    const { courant, step, maxStep } = time;
    const clock = courant
      ? courantClock(schedule, { courant, firstStep: step, maxStep }, () =>
          flow.courantRate(this.now.number === 0),
        )
      : fixedClock(schedule, [step ?? 0]);
    this.clock = followingCase(clock, settings, time);
    this.setStorage(this.clock.next(this.now).size);
    problem.algorithm.prime?.();
  }

  advance(): Step & Residuals {
    for (let spent = 0; ;) {
      const step = this.clock.next(this.now);
      this.begin(step);
      const { failure, isFinal, isHalved, iterations, ...residuals } = this.solve(step);
      spent += iterations;
      for (const trend of [...this.trends, this.pressure]) trend.settle(!failure && !isHalved);
      if (!failure && !isHalved) {
        this.now = { number: step.number, end: step.end, size: step.size };
        this.clock.accepts(step);
        return { ...step, ...residuals, iterations: spent };
      }
      this.follow(step.start);
      if (failure && (isFinal || !this.clock.retries(step))) throw failure;
    }
  }

  persist(archive: Archive, solverState?: SolverState): void {
    const { fluid, passengers, algorithm, scales } = this.problem;
    const { number, end, size } = this.now;
    this.now = archive.value('now', { number, end, size });
    const totals = archive.value('flow', {
      iterations: this.iterations,
      topSpeed: scales.topSpeed,
    });
    [this.iterations, scales.topSpeed] = [totals.iterations, totals.topSpeed];
    for (const trend of [...this.velocities, this.pressure, this.flux, this.deviations])
      trend.persist(fluid.through(archive), solverState);
    for (const { scalar, part } of passengers) scalar.persistState(part.through(archive));
    this.clock.persist(archive);
    this.problem.flow.meanVelocity?.persist(archive);
    if (solverState) {
      algorithm.persist?.(solverState);
      for (const { scalar } of passengers) scalar.persist(solverState);
    }
    const { flow } = this.problem;
    const isRestored = this.now.number !== number;
    const valuesAt = archive.value('valuesAt', isRestored ? this.now.end : flow.time);
    if (isRestored) this.follow(valuesAt);
  }

  /** Sets the old values, and starts each field from where its last change would take it. */
  private begin({ sinceRestart, size, inside: [, end] }: Step): void {
    const last = this.now.size;
    const isSecondOrder = this.time.scheme !== 'implicitEuler' && sinceRestart > 1;
    const { reach, shares } = backwardDifference(size, isSecondOrder ? [last] : []);
    // The first step's change may be a sudden start, which is no guide to the second.
    const onward = sinceRestart > 2 ? size / last : 0;
    for (const trend of this.trends) trend.begin(shares[0], onward);
    this.pressure.begin(0, this.isPiso() ? 0 : onward);
    for (const { scalar } of this.problem.passengers) scalar.eulerRate = undefined;
    this.setStorage(reach);
    this.follow(end);
  }

  private setStorage(reach: number): void {
    const velocities = this.velocities.map(({ oldValue }) => oldValue);
    this.problem.flow.storage = { rate: 1 / reach, velocities, oldValue: this.deviations.oldValue };
  }

  /** After the fields have been written to. */
  private follow(time: number): void {
    const { flow, iterations } = this.problem;
    flow.time = time;
    flow.flux.changed();
    for (const { balances } of iterations) for (const balance of balances) balance.changed();
    flow.update();
  }

  private solve(step: Step): Attempt {
    const { problem } = this;
    const { flow, scales, settings } = problem;
    const { maxIterations = MOST_ITERATIONS } = settings.solver;
    const tolerance = flowTolerance(settings);
    const when = ` at step ${step.number} (t = ${step.end} s)`;
    const parts: number[] = [];
    let iterations = 0;
    const outcome = (failure?: Divergence): Attempt => ({
      iterations,
      residual: Math.max(...parts),
      parts,
      failure,
    });

    const due = [...problem.iterations];
    for (let iteration; (iteration = due.shift());) {
      // The first step has to find the pressure, which one pass cannot.
      const isOnePass =
        this.isPiso() && step.sinceRestart > 1 && iteration === problem.iterations[0];
      const progress = iteration.run(
        { tolerance, least: 1, most: isOnePass ? 1 : maxIterations },
        () => Number.isFinite(scales.speed),
      );
      iterations += progress.linearIterations;
      this.iterations += progress.iterations;
      if (!Number.isFinite(scales.speed) || (isOnePass && this.hasRunAway(step)))
        return outcome(ranAway(problem, when));
      const isAccepted =
        progress.isConverged || (isOnePass && progress.residuals.every(Number.isFinite));
      if (!isAccepted) return outcome(stalled(problem, iteration, progress, when));
      const overshooting = this.overshooting(iteration, step);
      if (overshooting.length === 0) parts.push(...progress.residuals);
      else if (this.clock.halves(step, LEAST_SHARE)) return { ...outcome(), isHalved: true };
      else {
        for (const scalar of overshooting) scalar.useEuler(step.size);
        due.unshift(iteration);
      }
    }
    for (const { name, size, watch } of this.watches) {
      const place = watch.check(size(), step.end);
      if (place)
        return { ...outcome(new Divergence(unstableScheme(name, when, place))), isFinal: true };
    }
    scales.topSpeed = Math.max(scales.topSpeed, scales.speed);
    for (const { scalar } of problem.passengers) scalar.commit();
    flow.interpolation.recover();
    flow.enclosures.level(flow.pressure);
    return outcome();
  }

  private overshooting({ balances }: Iteration, step: Step): CarriedScalar[] {
    if (this.time.scheme !== 'boundedBdf2') return [];
    return this.problem.passengers
      .map(({ scalar }) => scalar)
      .filter((scalar) => balances.includes(scalar) && scalar.overshoots(step.sinceRestart === 1));
  }

  private isPiso(): boolean {
    return algorithmOf(this.problem.settings) === 'piso';
  }

  private hasRunAway({ number, size }: Step): boolean {
    const { flow, scales } = this.problem;
    return (
      number >= RUNAWAY.firstStep &&
      scales.speed > RUNAWAY.growth * scales.topSpeed &&
      flow.courantRate() * size > RUNAWAY.courant
    );
  }
}
