import type { Medium } from '../fv/diffusion/diffusivity.js';
import type { Laplacian as Diffusion } from '../fv/diffusion/laplacian.js';
import type { Equation } from '../fv/equation.js';
import { notConverged } from '../fv/failures.js';
import type { ScalarField } from '../fv/fields/scalar-field.js';
import * as fvm from '../fv/fvm.js';
import { GRADIENT_WIDTH } from '../fv/gradients/cell-gradients.js';
import { ImplicitSolver } from '../fv/implicit-solver.js';
import { property } from '../fv/property.js';
import { Explicit } from '../fv/terms/adapters.js';
import { clear, kernels } from '../kernels/kernels.js';
import { limitsAndRateOf } from './limits.js';
import type { Laplacian } from './types.js';
import type { Domain } from './types.js';

/** What a Laplacian needs of its domain. */
interface Host extends Pick<Domain, 'centres' | 'time'> {
  ofCells(values: Float64Array, name: string): void;
  keepStep(call: string): void;
}

/** ∇·(k∇φ) for a user's program, which may have changed the field since the last call. */
export class DomainLaplacian implements Laplacian {
  private readonly diffusion: Diffusion;
  private readonly equation: Equation;
  private readonly sources: Float64Array;
  /** rate φ − source is rate (φ − old value). */
  private readonly oldValue: Float64Array;
  private readonly limits = { tolerance: 0, maxIterations: 0 };
  /** Each keeps its matrix: one for a rate of 0, and one for any other. */
  private readonly solvers: readonly ImplicitSolver[];

  constructor(
    private readonly domain: Host,
    private readonly field: ScalarField,
    medium: Medium,
  ) {
    const { mesh } = field;
    [this.sources, this.oldValue] = [mesh.newCellArray(), mesh.newCellArray()];
    this.diffusion = fvm.laplacian(medium, field, {
      gradient: 'leastSquares',
      correction: 'overRelaxed',
    });
    const source = new Explicit(
      (out) => kernels.addProduct(out, 1, mesh.volumes, this.sources, mesh.cellCount),
      false,
    );
    this.equation = fvm
      .ddt([property(1, [])], field)
      .minus(this.diffusion)
      .equals(source);
    this.solvers = [0, 1].map(() => new ImplicitSolver(this.equation, this.limits));
  }

  evaluate(): Float64Array {
    this.follow('evaluate');
    const inflow = this.equation.residual();
    return this.field.mesh.volumes.map((volume, P) => inflow[P] / volume);
  }

  gradient(): Float64Array {
    this.follow('gradient');
    const gradients = this.diffusion.gradients();
    return this.domain.centres.map(
      (_, k) => gradients[GRADIENT_WIDTH * Math.floor(k / 3) + (k % 3)],
    );
  }

  solve(source: Float64Array, options = {}): number {
    const { rate, ...limits } = limitsAndRateOf(options);
    const [steady, stepping] = this.solvers;
    Object.assign(this.limits, limits);
    this.follow('solve');
    this.domain.ofCells(source, 'The source');
    // The field itself is the old value, so that the tolerance is a share of its change.
    this.oldValue.set(this.field.owned);
    this.sources.set(this.field.owned.map((value, P) => source[P] - rate * value));
    const outcome =
      rate > 0
        ? stepping.solveStep(this.oldValue, 1 / rate)
        : steady.solveSteady(limits.tolerance, () => {});
    stepping.endStep(false);
    if (outcome.reason !== 'converged')
      throw notConverged(this.equation, outcome, limits.tolerance);
    return outcome.iterations;
  }

  private follow(call: 'evaluate' | 'gradient' | 'solve'): void {
    this.domain.keepStep(call);
    clear(this.sources);
    this.field.changed();
    this.equation.update(this.domain.time);
  }
}
