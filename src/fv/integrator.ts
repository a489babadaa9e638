import { kernels } from '../kernels/kernels.js';
import type { Effort } from '../linear/solver.js';
import type { Archive, Workings } from '../support/archive.js';
import { SolutionError } from '../support/errors.js';
import type { Bounds } from './bounds.js';
import type { Convection } from './convection/convection.js';
import { InstabilityWatch, unstableScheme } from './convection/instability.js';
import type { Equation } from './equation.js';
import { notConverged, notFinite, when } from './failures.js';
import { ImplicitSolver, type SolverOptions } from './implicit-solver.js';
import { ADAPTIVE_DEPTH, AdaptiveClock, type Adaptation } from './time/adaptive-clock.js';
import { fixedClock, type Clock, type Moment, type Schedule, type Step } from './time/clock.js';
import { History } from './time/history.js';
import { balanceOf, Ledger, type Balance } from './time/ledger.js';
import type { SchemeOptions, TimeScheme } from './time/scheme.js';
import { timeSchemes, type TimeSchemeName } from './time/table.js';

export interface TimeOptions extends Schedule, Omit<SchemeOptions, 'longestStep'> {
  readonly scheme: TimeSchemeName;
  readonly steps: readonly number[];
  readonly adaptation?: Omit<Adaptation, 'errorConstants'>;
}

/** What a field that a flow carries has besides its equation. */
export interface Transported {
  readonly convection?: Convection;
  readonly bounds?: Bounds;
}

/** Solves inflow(φ) = 0, and returns the balance of the rates. Collective. */
export function solveSteady(
  equation: Equation,
  options: SolverOptions,
  observe: (effort: Effort) => void,
): Balance {
  const outcome = new ImplicitSolver(equation, options).solveSteady(observe);
  if (outcome.reason !== 'converged') throw notConverged(equation, outcome, options.tolerance);
  const [net, sources] = equation.totals().map((local) => equation.field.mesh.comm.sum(local));
  return balanceOf(net, sources, 0);
}

/** Takes an equation through time, from its field as it is now. Every method is collective. */
export class Integrator {
  now: Moment = { number: 0, end: 0, size: 0 };
  readonly ledger: Ledger;
  private readonly solver: ImplicitSolver;
  private readonly history: History;
  private readonly scheme: TimeScheme;
  private readonly clock: Clock;
  private effort: Effort = { iterations: 0, residual: 0 };
  private step?: Step;
  private readonly watch?: InstabilityWatch;

  constructor(
    private readonly equation: Equation,
    private readonly options: SolverOptions,
    time: TimeOptions,
    private readonly transport: Transported = {},
  ) {
    const { convection, bounds } = transport;
    bounds?.admitField();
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
    this.scheme = make({ ...time, longestStep, equation, history, ledger, implicitEuler });
    const { errorConstants } = this.scheme;
    this.clock =
      adaptation && errorConstants
        ? new AdaptiveClock(time, { ...adaptation, errorConstants }, equation, history)
        : fixedClock(time, steps);
  }

  /** Takes the next step. The effort includes any attempts that were rejected. */
  advance(): Step & Effort {
    this.effort = { iterations: 0, residual: 0 };
    for (;;) {
      const step = (this.step = this.clock.next(this.now));
      const stands = this.attempt(step);
      this.solver.settle(stands);
      this.ledger.settle(stands);
      if (stands) {
        this.transport.bounds?.commit();
        this.checkStability(step);
        this.now = { number: step.number, end: step.end, size: step.size };
        return { ...step, ...this.effort };
      }
      this.history.pop();
      this.equation.update(step.start);
    }
  }

  persist(archive: Archive, workings?: Workings): void {
    const { equation } = this;
    const { field } = equation;
    const { number, end, size } = this.now;
    this.now = archive.value('now', { number, end, size });
    archive.cells(field.name, field.owned);
    if (this.now.number !== number) field.changed();
    equation.update(this.now.end);
    for (const part of [this.history, this.ledger, this.clock]) part.persist(archive);
    this.transport.bounds?.persist(archive);
    if (workings) for (const part of [equation, this.solver]) part.persist(workings);
  }

  private attempt(step: Step): boolean {
    try {
      this.scheme.advance(step);
    } catch (error) {
      if (error instanceof SolutionError && this.clock.retries(step)) return false;
      throw error;
    }
    if (!this.scheme.errorConstants) this.checkExplicitStep(step);
    return this.clock.accepts(step);
  }

  private implicitEuler(anchor: Float64Array, size: number, time: number): void {
    const { equation } = this;
    equation.update(time);
    const outcome = this.solver.solveStep(anchor, size);
    const { iterations, residual } = outcome;
    this.effort = { iterations: this.effort.iterations + iterations, residual };
    if (outcome.reason !== 'converged') {
      throw notConverged(equation, outcome, this.options.tolerance, this.step);
    }
    this.ledger.add(size);
  }

  private checkStability(step: Step): void {
    if (!this.watch) return;
    const { field } = this.equation;
    const [low, high] = field.extremes();
    const place = this.watch.check(high - low, step.end);
    if (place) throw new SolutionError(unstableScheme(field.name, when(step), place));
  }

  /** No solver has looked at the result of an explicit step. */
  private checkExplicitStep(step: Step): void {
    const { owned, mesh } = this.equation.field;
    const sum = mesh.comm.sum(kernels.sum(owned, owned.length));
    if (!Number.isFinite(sum)) throw notFinite(this.equation, step);
  }
}
