import type { Clock, Moment, Step } from '../../fv/time/clock.js';
import { courantClock } from '../../fv/time/courant-clock.js';
import { backwardDifference } from '../../fv/time/implicit.js';
import type { Archive, SolverState } from '../../support/archive.js';
import { followingCase } from '../flow/clock.js';
import type { Residuals as Effort, Stepper } from '../model.js';
import type { Algorithm } from './algorithm.js';
import type { Correction } from './correction.js';
import { Coupled } from './coupled.js';
import { describeFailure, type Failure } from './failures.js';
import { GranularTemperature } from './granular-temperature.js';
import type { Mixture } from './mixture.js';
import { Residuals } from './residuals.js';
import { Segregated } from './segregated.js';
import { checkThroughflow, startImpulsively } from './start.js';
import { State } from './state.js';

/** A step that ends with this many times the Courant number that it was chosen for has failed. */
const OVERSHOOT = 4;
/** Steps that shrink below this share of the time reached would never get to the end. */
const SHORTEST = 1e-8;
/** The impulse at the start takes this share of the first step. */
const IMPULSE = 1e-9;

/** Whoever keeps a record of the steps that stand. */
export interface Chronicle {
  add(step: Step): void;
  persist(archive: Archive): void;
}

/** Takes a mixture through time. Every method is collective. */
export class MixtureStepper implements Stepper {
  now: Moment = { number: 0, end: 0, size: 0 };
  /** Outer iterations, and steps that were tried again. */
  counts = { iterations: 0, retries: 0 };
  private readonly state: State;
  private readonly clock: Clock;
  private readonly algorithm: Algorithm;
  private readonly residuals?: Residuals;
  private readonly temperature?: GranularTemperature;
  private isStarted = false;

  constructor(
    private readonly mixture: Mixture,
    private readonly correction: Correction,
    private readonly chronicles: readonly Chronicle[],
  ) {
    const { settings, solids, gravity } = mixture;
    const { end, courant, step, maxStep } = settings.time;
    this.state = new State(mixture, correction);
    this.temperature = solids && new GranularTemperature(mixture, solids);
    // A fixed step is one that no Courant number limits, but that a failure still cuts.
    const clock = courantClock(
      { end, every: settings.output.every },
      { courant: courant ?? Infinity, firstStep: step, maxStep: courant ? maxStep : step },
      () => (courant ? Math.max(mixture.courantRate(), gravity.frequency) : 1),
    );
    this.clock = followingCase(clock, settings, settings.time);
    const { algorithm: name } = settings.solver;
    const residuals = (this.residuals =
      name === 'piso' ? undefined : new Residuals(mixture, correction));
    mixture.rate = 1 / this.clock.next(this.now).size;
    if (residuals && name !== 'pimple') {
      const coupled = new Coupled(mixture, correction, residuals, name === 'newton');
      coupled.prime();
      this.algorithm = coupled;
    } else this.algorithm = new Segregated(mixture, correction);
  }

  advance(): Step & Effort {
    const { mixture, correction, state, clock } = this;
    if (!this.isStarted) {
      mixture.rate /= IMPULSE;
      startImpulsively(mixture, correction);
      this.isStarted = true;
    }
    for (let iterations = 0; ; this.counts.retries++) {
      const step = clock.next(this.now);
      this.begin(step);
      const isVanishing = step.size < SHORTEST * step.start;
      const { parts, spent, failure = isVanishing ? 'ranAway' : undefined } = this.solve(step);
      iterations += spent;
      const error =
        failure &&
        (isVanishing || !clock.retries(step)) &&
        describeFailure(failure, step, mixture, correction, this.residuals);
      state.settle(!failure);
      if (error) throw this.giveUp(error);
      if (failure) continue;
      iterations += this.finish(step);
      return { ...step, iterations, residual: Math.max(...parts), parts };
    }
  }

  persist(archive: Archive, solverState?: SolverState): void {
    const { number, end, size } = this.now;
    this.now = archive.value('now', { number, end, size });
    this.counts = archive.value('counts', this.counts);
    this.isStarted = archive.value('isStarted', this.isStarted);
    this.state.persist(archive, solverState);
    this.clock.persist(archive);
    for (const chronicle of this.chronicles) chronicle.persist(archive);
    if (solverState && this.isStarted) {
      this.correction.pressure.persist(solverState);
      this.algorithm.persist?.(solverState);
    }
    this.mixture.time = this.now.end;
    // Forces are read from what the last step derived, and no step follows.
    if (archive.isRestoring && this.now.end >= this.mixture.settings.time.end)
      this.mixture.update();
  }

  /** Brings all that derives from the fields back to the last step that stood. */
  private giveUp(error: Error): Error {
    this.mixture.time = this.now.end;
    this.mixture.update();
    return error;
  }

  private begin(step: Step): void {
    const {
      sinceRestart,
      size,
      inside: [, end],
    } = step;
    const { mixture } = this;
    const last = this.now.size;
    const isSecondOrder = mixture.settings.time.scheme !== 'implicitEuler' && sinceRestart > 1;
    const { reach, shares } = backwardDifference(size, isSecondOrder ? [last] : []);
    // The first step's change may be a sudden start, which is no guide to the second.
    this.state.begin(shares[0], isSecondOrder && sinceRestart > 2 ? size / last : 0);
    this.correction.fractions.begin(step, reach / size);
    [mixture.time, mixture.rate] = [end, 1 / reach];
  }

  private solve(step: Step): { failure?: Failure; parts: number[]; spent: number } {
    const { mixture, correction, residuals, algorithm } = this;
    const { solver, time } = mixture.settings;
    let [spent, parts] = [0, [0, 0]];
    for (let rounds = 0; ; rounds++) {
      mixture.update();
      if (rounds === 0) checkThroughflow(mixture);
      if (residuals)
        parts = residuals.measure((largest) => algorithm.observe?.(largest, rounds === 0));
      if (rounds > 0 && Math.max(...parts) <= solver.tolerance) break;
      if (rounds === solver.maxIterations || Number.isNaN(parts[0] + parts[1]))
        return { failure: 'stalled', parts, spent };
      spent += algorithm.improve(residuals !== undefined);
      this.counts.iterations++;
      if (!correction.isBounded) return { failure: 'unbounded', parts, spent };
      // A first guess that was good enough has only been improved, and is not measured again.
      if (!residuals || Math.max(...parts) <= solver.tolerance) break;
    }
    const speed = Math.max(...mixture.phases.map(({ velocity }) => velocity.largest()));
    const isTooFast =
      time.courant && mixture.courantRate() * step.size > OVERSHOOT * Math.max(1, time.courant);
    if (isTooFast || !Number.isFinite(speed)) return { failure: 'ranAway', parts, spent };
    for (const { interpolation } of mixture.phases) interpolation.recover();
    return { parts, spent };
  }

  private finish(step: Step): number {
    const { mixture } = this;
    this.now = { number: step.number, end: step.end, size: step.size };
    this.clock.accepts(step);
    mixture.enclosures.level(mixture.pressure);
    const iterations = this.temperature?.advance(step.size) ?? 0;
    for (const chronicle of this.chronicles) chronicle.add(step);
    return iterations;
  }
}
