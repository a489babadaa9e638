import { kernels } from '../kernels/kernels.js';
import type { Effort } from '../linear/solver.js';
import type { Archive, SolverState } from '../support/archive.js';
import { Divergence, SolutionError } from '../support/errors.js';
import type { Bounds } from './bounds.js';
import type { Convection } from './convection/convection.js';
import { InstabilityWatch, unstableScheme } from './convection/instability.js';
import type { MaximumPrinciple } from './diffusion/maximum-principle.js';
import type { Equation } from './equation.js';
import { notConverged, notFinite, when } from './failures.js';
import { ImplicitSolver, type SolverOptions } from './implicit-solver.js';
import { TimeLoop, type Attempt } from './solve/time-loop.js';
import { ADAPTIVE_DEPTH, AdaptiveClock, type Adaptation } from './time/adaptive-clock.js';
import { fixedClock, type Schedule, type Step } from './time/clock.js';
import { EnthalpyStep } from './time/enthalpy-step.js';
import { ForcedClock, type Forcing } from './time/forced-clock.js';
import { History } from './time/history.js';
import { Ledger } from './time/ledger.js';
import { LEAST_SHARE, OvershootWatch } from './time/overshoot.js';
import type { SchemeOptions, TimeScheme } from './time/scheme.js';
import { timeSchemes, type TimeSchemeName } from './time/table.js';

export interface TimeOptions extends Schedule, Omit<SchemeOptions, 'longestStep'> {
  readonly scheme: TimeSchemeName;
  readonly steps: readonly number[];
  readonly signals: Forcing['signals'];
  readonly adaptation?: Omit<Adaptation, 'errorConstants'>;
}

/** What a field has besides its equation. */
export interface Guards {
  readonly convection?: Convection;
  /** Those that its convection scheme keeps to. */
  readonly bounds?: Bounds;
  /** For a field that only diffuses. */
  readonly maximumPrinciple?: MaximumPrinciple;
}

type Verdict = 'stands' | 'fails' | 'overshoots' | 'needs limiting' | SolutionError;

/** A nonlinear step that fails is halved down to this share of its size. */
const LEAST_RETRY = 2 ** -10;

/** Takes an equation through time, from its field as it is now. Every method is collective. */
export class Integrator extends TimeLoop {
  readonly ledger: Ledger;
  private readonly solver: ImplicitSolver;
  private readonly history: History;
  private readonly scheme: TimeScheme;
  protected readonly clock: ForcedClock;
  private readonly enthalpyStep?: EnthalpyStep;
  private readonly overshoot?: OvershootWatch;
  private readonly isFixed: boolean;
  /** Whether nobody sees the steps between outputs, and their errors will have faded by the next. */
  private readonly mayFade: boolean;
  private effort: Effort = { iterations: 0, residual: 0 };
  private step?: Step;
  private verdict: Verdict = 'stands';
  /** Set while a step that overshoots, and cannot be halved, is taken by implicit Euler. */
  private isFirstOrder = false;
  /** The time of the case's values at the end of the last step, which is just before any jump there. */
  private valuesAt = 0;
  private readonly watch?: InstabilityWatch;

  constructor(
    private readonly equation: Equation,
    private readonly options: SolverOptions,
    time: TimeOptions,
    private readonly guards: Guards = {},
  ) {
    super();
    const { convection, bounds } = guards;
    bounds?.admitField();
    guards.maximumPrinciple?.admitField();
    const isBounded = time.scheme === 'boundedBdf2';
    if (isBounded && (convection?.keepsBounds ?? true))
      this.overshoot = new OvershootWatch(equation.field);
    if (convection && !bounds) this.watch = new InstabilityWatch([convection]);
    const { adaptation, steps } = time;
    const { depth, make } = timeSchemes[time.scheme];
    const history = (this.history = new History(
      equation.field,
      adaptation ? ADAPTIVE_DEPTH : depth,
    ));
    const ledger = (this.ledger = new Ledger(equation));
    const implicitEuler = this.implicitEuler.bind(this);
    const longestStep = Math.max(...steps);
    this.solver = new ImplicitSolver(equation, options);
    const { enthalpy } = equation.storage;
    this.enthalpyStep = enthalpy && new EnthalpyStep(equation, enthalpy, this.solver);
    this.scheme = make({ ...time, longestStep, equation, history, ledger, implicitEuler });
    const { errorConstants } = this.scheme;
    const clock =
      adaptation && errorConstants
        ? new AdaptiveClock(time, { ...adaptation, errorConstants }, equation, history)
        : fixedClock(time, steps);
    this.isFixed = !adaptation;
    this.mayFade = clock instanceof AdaptiveClock && clock.mayFade;
    this.clock = new ForcedClock(clock, { ...time, isFixed: this.isFixed, isLiteral: !isBounded });
  }

  protected attempt(step: Step): Attempt<Effort> {
    this.step = step;
    this.effort = { iterations: 0, residual: 0 };
    const verdict = (this.verdict = this.solve(step, this.isFirstOrder));
    const stands = verdict === 'stands';
    this.solver.endStep(stands);
    this.ledger.endStep(stands);
    const failure = verdict instanceof Error ? new Divergence(verdict.message) : undefined;
    return { ...this.effort, stands, failure };
  }

  protected commit(step: Step): number {
    this.guards.bounds?.commit();
    this.overshoot?.commit();
    this.valuesAt = step.inside[1];
    this.isFirstOrder = false;
    this.checkStability(step);
    return 0;
  }

  protected rollBack(step: Step, isFinal: boolean): void {
    this.history.pop();
    this.equation.update(isFinal ? this.valuesAt : step.inside[0]);
    if (this.verdict === 'overshoots')
      this.isFirstOrder = !(this.isFixed && this.clock.halves(step, LEAST_SHARE));
    if (this.verdict !== 'needs limiting') return;
    this.guards.maximumPrinciple?.admitField();
    this.guards.maximumPrinciple?.enforce();
    this.solver.restart();
  }

  persist(archive: Archive, solverState?: SolverState): void {
    const { equation } = this;
    const { field } = equation;
    this.persistTime(archive);
    this.valuesAt = archive.value('valuesAt', archive.isRestoring ? this.now.end : this.valuesAt);
    archive.cells(field.name, field.owned);
    if (archive.isRestoring) field.changed();
    equation.update(this.valuesAt);
    for (const part of [this.history, this.ledger, this.clock]) part.persist(archive);
    for (const part of [this.guards.bounds, this.guards.maximumPrinciple, this.overshoot])
      part?.persist(archive);
    if (solverState) for (const part of [equation, this.solver]) part.persist(solverState);
  }

  /** Returns the error of an implicit step that no shorter one will mend. */
  private solve(step: Step, isFirstOrder: boolean): Verdict {
    const { equation, scheme, clock, overshoot } = this;
    if (step.sinceRestart === 1) {
      this.history.sizes = [];
      equation.update(step.inside[0]);
    }
    try {
      scheme.advance(step, isFirstOrder);
    } catch (error) {
      if (!(error instanceof SolutionError && scheme.errorConstants)) throw error;
      const mayHalve = equation.dependence.variesWithField;
      const retries = this.isFixed
        ? mayHalve && clock.halves(step, LEAST_RETRY)
        : clock.retries(step);
      return retries ? 'fails' : error;
    }
    if (!scheme.errorConstants) this.checkExplicitStep(step);
    if (overshoot && scheme.oldValue) {
      const overshoots = overshoot.overshoots(
        scheme.oldValue,
        isFirstOrder || step.sinceRestart === 1,
      );
      const isSeen = step.isOutput || !this.mayFade;
      if (isSeen && overshoots) return 'overshoots';
      if (isSeen && this.guards.maximumPrinciple?.isBrokenBy(overshoot.extremes))
        return 'needs limiting';
    }
    return clock.accepts(step) ? 'stands' : 'fails';
  }

  private implicitEuler(oldValue: Float64Array, size: number, time: number): void {
    const {
      equation,
      enthalpyStep,
      options: { tolerance },
    } = this;
    equation.update(time);
    const outcome =
      enthalpyStep?.solve(oldValue, size, tolerance) ?? this.solver.solveStep(oldValue, size);
    const { iterations, residual } = outcome;
    this.effort = { iterations: this.effort.iterations + iterations, residual };
    if (outcome.reason !== 'converged') throw notConverged(equation, outcome, tolerance, this.step);
    this.ledger.add(size, enthalpyStep?.totals);
  }

  private checkStability(step: Step): void {
    if (!this.watch) return;
    const { field } = this.equation;
    const [low, high] = field.extremes();
    const place = this.watch.check(high - low, step.end);
    if (place) throw new Divergence(unstableScheme(field.name, when(step), place));
  }

  /** No solver has looked at the result of an explicit step. */
  private checkExplicitStep(step: Step): void {
    const { owned, mesh } = this.equation.field;
    const sum = mesh.comm.sum(kernels.sum(owned, owned.length));
    if (!Number.isFinite(sum)) throw notFinite(this.equation, step);
  }
}
