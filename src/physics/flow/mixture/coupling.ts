import type { ObliqueVector } from '../../../fv/phases/oblique.js';
import type { Progress } from '../../../fv/solve/iteration.js';
import type { Step } from '../../../fv/time/clock.js';
import { during, Doing } from '../../../support/accounts.js';
import type { Archive, SolverState } from '../../../support/archive.js';
import { atStep } from '../advice.js';
import type { Coupling, SteadyReport, StepOutcome } from '../coupling.js';
import { outOfRange } from '../thermodynamics/thermodynamic-state.js';
import type { Algorithm } from './algorithm.js';
import { Automatic } from './automatic.js';
import type { Correction } from './correction.js';
import { Coupled } from './coupled.js';
import { describeFailure, type Failure } from './failures.js';
import { GranularTemperature } from './granular-temperature.js';
import type { Monitor } from './inventories.js';
import type { Mixture } from './mixture.js';
import { PseudoTime, pseudoCourant } from './pseudo-time.js';
import { Residuals } from './residuals.js';
import { Segregated } from './segregated.js';
import { checkThroughflow, startImpulsively } from './start.js';

/** A step that ends with this many times the Courant number that it was chosen for has failed. */
const OVERSHOOT = 4;
/** Steps that shrink below this share of the time reached would never get to the end. */
const SHORTEST = 1e-8;
/** A state that is out of range after a step of this share of the time reached is no fault of the step. */
const FINEST = 1e-5;
/** The impulse at the start takes this share of the first step. */
const IMPULSE = 1e-9;
/** A steady scalar's residual must fall to this share of the error that is allowed in the flow. */
const STEADY_SCALAR_SHARE = 1e-3;

/** Iterates a mixture's velocities, pressure and fractions through a step. */
export class MixtureCoupling implements Coupling {
  readonly names = ['momentum', 'continuity'];
  readonly scalars = [];
  readonly speeds = { speed: 0, referenceSpeed: 0, buoyantSpeed: 0 };
  readonly counts = { iterations: 0, retries: 0 };
  readonly tolerance: number;
  readonly scalarLimits: Coupling['scalarLimits'];
  readonly cutsFixedSteps = true;
  readonly alwaysExtrapolates = false;
  private readonly algorithm: Algorithm;
  private readonly residuals?: Residuals;
  private readonly temperature?: GranularTemperature;
  private readonly pseudoTime?: PseudoTime;
  /** Only second-order steps follow a trend. */
  private readonly trending: readonly ObliqueVector[];
  private isStarted = false;

  constructor(
    readonly flow: Mixture,
    private readonly correction: Correction,
    private readonly monitors: readonly Monitor[],
  ) {
    const {
      settings: { time, solver },
      solids,
    } = flow;
    this.tolerance = solver.tolerance;
    this.scalarLimits = { tolerance: solver.tolerance * (time ? 1 : STEADY_SCALAR_SHARE) };
    this.trending =
      time && time.scheme !== 'implicitEuler' ? correction.faces.explicitExchange.trending : [];
    this.temperature = solids && new GranularTemperature(flow, solids);
    // One pass of PISO cannot take the long steps of a steady laminar case.
    const isOurChoice = !time && ['auto', 'piso'].includes(solver.algorithm);
    const name = isOurChoice ? (pseudoCourant(flow) > 1 ? 'coupled' : 'auto') : solver.algorithm;
    const residuals = (this.residuals =
      name === 'piso' ? undefined : new Residuals(flow, correction));
    if (!residuals || name === 'pimple')
      this.algorithm = new Segregated(flow, correction, name === 'pimple');
    else if (name === 'auto') this.algorithm = new Automatic(flow, correction, residuals);
    else this.algorithm = new Coupled(flow, correction, residuals, name === 'newton');
    if (!time) this.pseudoTime = new PseudoTime(flow, this, correction.fractions.transport);
    if (!flow.stirring) return;
    const speeds = flow.phases.map(({ velocity }) => velocity.largest());
    flow.stirring.start(Math.max(flow.givenFlows().speed, ...speeds));
    flow.stirring.turbulence.pace.speed = () => this.speeds.speed;
    flow.update();
  }

  courantRate(): number {
    const { flow } = this;
    return Math.max(
      flow.courantRate() + (flow.thermodynamics?.soundRate() ?? 0),
      flow.gravity.frequency,
    );
  }

  stabilityRate(): number {
    return this.flow.formulation?.stabilityRate?.() ?? 0;
  }

  prime(): void {
    this.algorithm.prime?.();
  }

  beforeStep(): void {
    const { flow } = this;
    // A compressible mixture takes up a sudden start in waves.
    if (!this.isStarted && !flow.settings.isCompressible) {
      flow.rate /= IMPULSE;
      startImpulsively(flow, this.correction);
    }
    this.isStarted = true;
    flow.thermodynamics?.beforeStep();
    during(Doing.assembly, () => flow.solids?.contacts?.update(flow.gravity));
    flow.startingCourantRate = flow.courantRate();
  }

  beginStep(step: Step): void {
    this.correction.fractions.begin(step, 1 / (this.flow.rate * step.size));
    for (const vector of this.trending) vector.begin(step.size);
    this.flow.stirring?.beginStep();
    this.flow.thermodynamics?.beginStep();
  }

  solveStep(step: Step): StepOutcome {
    const { flow, correction, residuals, algorithm, tolerance, speeds } = this;
    const { solver, time } = flow.settings;
    const progress = { iterations: 0, linearIterations: 0, residuals: [0, 0] };
    const failed = (failure: Failure): StepOutcome => ({
      ...progress,
      isFinal: step.size < SHORTEST * step.start,
      failure: () => describeFailure(failure, step, flow, correction, residuals),
    });
    flow.update();
    checkThroughflow(flow);
    progress.linearIterations += correction.predictMasses();
    if (!correction.isBounded) return failed('unbounded');
    algorithm.improveFirstGuess?.();
    for (;;) {
      const { iterations } = progress;
      const isMeasured = algorithm.wantsResiduals(iterations);
      if (iterations > 0 && !isMeasured) break;
      if (iterations > 0) flow.update(false);
      if (residuals && isMeasured)
        progress.residuals = residuals.measure((largest) =>
          algorithm.observe?.(largest, iterations),
        );
      const isConverged = isMeasured && Math.max(...progress.residuals) <= tolerance;
      if (iterations > 0 && (isConverged || algorithm.isSatisfied?.())) break;
      if (iterations === solver.maxIterations || progress.residuals.some(Number.isNaN))
        return failed('stalled');
      progress.linearIterations += algorithm.improve(isMeasured);
      progress.iterations++;
      if (!correction.isBounded) return failed('unbounded');
      // A first guess that was good enough is improved once, and is not measured again.
      if (isConverged) break;
    }

    const speed = Math.max(...flow.phases.map(({ velocity }) => velocity.largest()));
    const courant = time ? time.courant : pseudoCourant(flow);
    const isTooFast = courant && flow.courantRate() * step.size > OVERSHOOT * Math.max(1, courant);
    if (isTooFast || !Number.isFinite(speed) || step.size < SHORTEST * step.start)
      return failed('ranAway');
    const objection = flow.thermodynamics?.findObjection();
    if (objection)
      return {
        ...progress,
        failure: () => outOfRange(`The phase "${objection.name}"`, atStep(step), objection.cause),
        isFinal: step.size < FINEST * step.end,
      };
    speeds.speed = speeds.referenceSpeed = speed;
    const ofTurbulence = flow.stirring?.advance(tolerance) ?? 0;
    if (Number.isNaN(ofTurbulence)) return failed('ranAway');
    progress.linearIterations += ofTurbulence;
    return progress;
  }

  commitStep(step: Step): number {
    const iterations = this.temperature?.advance(step.size) ?? 0;
    const { solids, gravity } = this.flow;
    this.flow.thermodynamics?.commit(step.size);
    for (const vector of this.trending) vector.commit(step.size);
    for (const monitor of this.monitors) monitor.add(step);
    during(Doing.assembly, () => solids?.contacts?.loadFriction(gravity));
    return iterations;
  }

  /** The next step would bring the coefficients up to date, but readings need them too. */
  follow(isFinal: boolean): void {
    if (!isFinal) return;
    this.flow.solids?.contacts?.update(this.flow.gravity);
    this.flow.update();
  }

  persist(archive: Archive, solverState?: SolverState): void {
    const { solids } = this.flow;
    Object.assign(this.counts, archive.value('counts', this.counts));
    this.isStarted = archive.value('isStarted', this.isStarted);
    if (solids) archive.cells('granularTemperature', solids.temperatures);
    if (solids) archive.cells('shearing', solids.shearing);
    for (const { name, staticFriction } of this.flow.phases)
      staticFriction?.persist(archive, `staticFriction.${name}`, solverState);
    for (const vector of this.trending) vector.persist(archive);
    for (const monitor of this.monitors) monitor.persist(archive);
    this.flow.thermodynamics?.persist(archive);
    if (!this.isStarted) return;
    if (solverState) this.correction.pressure.persist(solverState);
    this.algorithm.persist?.(archive, solverState);
  }

  startSteady(): number[] {
    return [1, 1];
  }

  solveSteady(report: SteadyReport): Progress {
    return (this.pseudoTime as PseudoTime).solve(report);
  }

  persistSteady(archive: Archive): void {
    this.pseudoTime?.stepper.persist(archive);
  }
}
