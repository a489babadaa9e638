import { kernels } from '../kernels/kernels.js';
import type { Effort, Outcome } from '../linear/solver.js';
import { findCell } from '../mesh/find-cell.js';
import { SolutionError } from '../support/errors.js';
import type { Equation } from './equation.js';
import { ImplicitSolver, type SolverOptions } from './implicit-solver.js';
import type { Step } from './time/clock.js';
import type { Advance } from './time/scheme.js';
import { timeSchemes, type TimeSchemeName } from './time/table.js';

export interface TimeOptions {
  readonly scheme: TimeSchemeName;
  readonly step: number;
  readonly theta?: number;
  readonly dampedStart: boolean;
}

/** Takes an equation to its steady state or through time, and stops at the first failure. */
export class Integrator {
  private readonly solver: ImplicitSolver;
  private readonly scheme?: Advance;
  private effort: Effort = { iterations: 0, residual: 0 };
  private step?: Step;

  constructor(
    private readonly equation: Equation,
    private readonly options: SolverOptions,
    time?: TimeOptions,
  ) {
    equation.update(0);
    this.solver = new ImplicitSolver(equation, options);
    const implicitEuler = (anchor: Float64Array, size: number, end: number): void => {
      equation.update(end);
      this.record(this.solver.solveStep(anchor, size));
    };
    this.scheme = time && timeSchemes[time.scheme]({ ...time, equation, implicitEuler });
  }

  /** Collective. */
  solveSteady(observe: (effort: Effort) => void): Effort {
    this.record(this.solver.solveSteady(observe));
    return this.effort;
  }

  /** Collective. */
  advance(step: Step): Effort {
    if (!this.scheme) throw new Error('A steady equation takes no time steps.');
    this.step = step;
    this.effort = { iterations: 0, residual: 0 };
    const before = this.effort;
    this.scheme(step);
    if (this.effort === before) this.checkExplicitStep();
    return this.effort;
  }

  /** No solver has looked at the result of an explicit step. */
  private checkExplicitStep(): void {
    const { owned, mesh } = this.equation.field;
    if (!Number.isFinite(mesh.comm.sum(kernels.dot(owned, owned, owned.length)))) this.diverged();
  }

  private record({ reason, iterations, residual }: Outcome): void {
    this.effort = { iterations: this.effort.iterations + iterations, residual };
    if (reason === 'converged') return;
    if (reason === 'not finite') this.diverged();
    const remedy =
      reason === 'iteration limit'
        ? 'Raise solver.maxIterations or solver.tolerance.'
        : 'Look at the mesh quality with "haloflow check", or raise solver.tolerance.';
    throw new SolutionError(
      `The ${this.equation.field.name} did not converge${this.when()}: ${reason} after ` +
        `${iterations} iterations, with the residual at ${residual.toPrecision(2)} against a ` +
        `tolerance of ${this.options.tolerance}. ${remedy}`,
    );
  }

  private diverged(): never {
    const { name, owned, mesh } = this.equation.field;
    const inflow = this.equation.inflow();
    // Norms overflow before the values do, so the culprit may be merely huge.
    const size = (cell: number): number => Math.abs(owned[cell]) + Math.abs(inflow[cell]);
    let largest = 0;
    for (let cell = 0; cell < owned.length; cell++) largest = Math.max(largest, size(cell));
    largest = mesh.comm.max(largest);
    const place = findCell(mesh, (cell) => Number.isNaN(size(cell)) || size(cell) === largest);
    throw new SolutionError(
      `The ${name} is no longer finite${this.when()}, in ${place}. ` +
        'Check the sizes and units of sources, boundary values and material properties.',
    );
  }

  private when(): string {
    return this.step ? ` at step ${this.step.number} (t = ${this.step.end} s)` : '';
  }
}
