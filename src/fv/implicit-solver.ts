import { allocate } from '../kernels/arena.js';
import { DOUBLE, kernels, SINGLE } from '../kernels/kernels.js';
import { DefectCorrection, type System } from '../linear/defect-correction.js';
import type { PreconditionerName } from '../linear/preconditioners/table.js';
import type { Limits, Outcome } from '../linear/solver.js';
import type { Coefficients } from '../linear/sparsity.js';
import type { Equation } from './equation.js';

export interface SolverOptions extends Limits {
  readonly preconditioner: PreconditionerName;
}

/** Single precision suffices while storage is at least this share of every diagonal entry. */
const SINGLE_PRECISION_DOMINANCE = 1e-4;

/** Solves an equation for its field. The matrix is kept for as long as its entries hold. */
export class ImplicitSolver {
  private correction?: DefectCorrection;
  private assembled = { rate: NaN, version: NaN };
  private residual?: Float64Array;

  constructor(
    private readonly equation: Equation,
    private readonly options: SolverOptions,
  ) {}

  /** Solves inflow(φ) = 0. Collective. */
  solveSteady(observe: System['observe']): Outcome {
    return this.solve(0, () => this.equation.inflow(), observe);
  }

  /** Solves capacity (φ − anchor) / step = inflow(φ), the form of every implicit scheme. */
  solveStep(anchor: Float64Array, step: number): Outcome {
    const { equation } = this;
    const { owned } = equation.field;
    const residual = (this.residual ??= allocate(Float64Array, owned.length));
    const rate = 1 / step;
    return this.solve(rate, () => {
      const inflow = equation.inflow();
      kernels.subtractStorage(
        residual,
        inflow,
        rate,
        equation.capacity,
        owned,
        anchor,
        owned.length,
      );
      return residual;
    });
  }

  private solve(rate: number, residual: System['residual'], observe?: System['observe']): Outcome {
    const { field } = this.equation;
    const system = { unknowns: field.values, changed: () => field.changed(), residual, observe };
    return this.correctionFor(rate).solve(system, this.options);
  }

  private correctionFor(rate: number): DefectCorrection {
    const { equation, correction, assembled } = this;
    const version = equation.matrixVersion;
    if (correction && rate === assembled.rate && version === assembled.version) return correction;
    this.assembled = { rate, version };
    return equation.withMatrix(rate, (matrix) => {
      this.correction ??= this.newCorrection(rate, matrix);
      this.correction.setMatrix(matrix);
      return this.correction;
    });
  }

  private newCorrection(rate: number, { diagonal }: Coefficients): DefectCorrection {
    const { comm, cellCount, haloCount, halo, inner } = this.equation.field.mesh;
    let dominance = 0;
    if (rate > 0) {
      const { capacity } = this.equation;
      dominance = 1;
      for (let cell = 0; cell < cellCount; cell++) {
        dominance = Math.min(dominance, (rate * capacity[cell]) / diagonal[cell]);
      }
    }
    const precision = comm.min(dominance) > SINGLE_PRECISION_DOMINANCE ? SINGLE : DOUBLE;
    const pairs = { first: inner.owner, second: inner.neighbour };
    const sparsity = { comm, rows: cellCount, haloCount, halo, ...pairs };
    return new DefectCorrection(sparsity, precision, this.options.preconditioner);
  }
}
