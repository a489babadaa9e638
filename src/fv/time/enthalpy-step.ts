import { allocate } from '../../kernels/arena.js';
import { copy } from '../../kernels/kernels.js';
import type { Outcome } from '../../linear/solver.js';
import type { Enthalpy } from '../enthalpy.js';
import type { Equation } from '../equation.js';
import type { ImplicitSolver } from '../implicit-solver.js';

/** A front may move by only one cell in an iteration. */
const MOST_ITERATIONS = 200;

/**
 * Solves (H(T) − H(old value)) / step = inflow(T) by Newton's method in the enthalpy H. Each iteration
 * solves for T with a fixed capacity, gives each cell the heat that this implies, and reads its
 * temperature from H. So an iterate cannot leap over a latent heat, and each conserves energy.
 */
export class EnthalpyStep {
  /** The net inflow and the sources that the last step took its heat from [W]. */
  totals: [net: number, produced: number] = [0, 0];
  private readonly start: Float64Array;
  private readonly linearAnchor: Float64Array;

  constructor(
    private readonly equation: Equation,
    private readonly enthalpy: Enthalpy,
    private readonly solver: ImplicitSolver,
  ) {
    [this.start, this.linearAnchor] = [0, 1].map(() =>
      allocate(Float64Array, equation.field.owned.length),
    );
  }

  /** Collective. */
  solve(oldValue: Float64Array, size: number, tolerance: number): Outcome {
    const { equation, enthalpy, solver, start, linearAnchor } = this;
    const { field, capacity, storage } = equation;
    const { owned: T, mesh } = field;
    let [iterations, residual] = [0, 1];
    for (let k = 0; k < MOST_ITERATIONS; k++) {
      if (k > 0) solver.endStep(false);
      equation.update();
      copy(start, T);
      for (let cell = 0; cell < T.length; cell++)
        linearAnchor[cell] =
          T[cell] - enthalpy.between(cell, oldValue[cell], T[cell]) / capacity[cell];
      storage.isFrozen = true;
      const outcome = solver.solveStep(linearAnchor, size);
      iterations += outcome.iterations;
      if (outcome.reason === 'converged') this.totals = equation.totals();
      storage.isFrozen = false;
      if (outcome.reason !== 'converged') return { ...outcome, iterations };

      let [mismatch, change] = [0, 0];
      for (let cell = 0; cell < T.length; cell++) {
        const value = enthalpy.after(cell, start[cell], capacity[cell] * (T[cell] - start[cell]));
        mismatch = Math.max(mismatch, Math.abs(value - T[cell]) - 1e-12 * Math.abs(value));
        change = Math.max(change, Math.abs(value - oldValue[cell]));
        T[cell] = value;
      }
      field.changed();
      [mismatch, change] = [mesh.comm.max(mismatch), mesh.comm.max(change)];
      residual = Math.max(outcome.residual, mismatch && mismatch / change);
      if (mismatch <= tolerance * change) return { reason: 'converged', iterations, residual };
    }
    return { reason: 'stagnation', iterations, residual };
  }
}
