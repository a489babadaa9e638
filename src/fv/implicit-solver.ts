import { DOUBLE, SINGLE } from '../kernels/kernels.js';
import { DefectCorrection } from '../linear/defect-correction.js';
import type { System } from '../linear/defect.js';
import type { PreconditionerName } from '../linear/preconditioners/table.js';
import type { Effort, Limits, Outcome } from '../linear/solver.js';
import type { Equation } from './equation.js';

export interface SolverOptions extends Limits {
  readonly preconditioner: PreconditionerName;
}

/** Single precision suffices while storage is at least this share of every diagonal entry. */
const SINGLE_PRECISION_DOMINANCE = 1e-4;

/** The matrix's scaling serves for steps within this factor of the one it was made for. */
const LARGEST_SHIFT = 8;

/** Solves an equation for its field. The matrix is kept for as long as its entries hold. */
export class ImplicitSolver {
  private correction?: DefectCorrection;
  private assembled = { rate: NaN, version: NaN };
  private rate = NaN;

  constructor(
    private readonly equation: Equation,
    private readonly options: SolverOptions,
  ) {}

  /** Solves inflow(φ) = 0. Collective. */
  solveSteady(observe: (effort: Effort) => void): Outcome {
    return this.solve(undefined, observe);
  }

  /** Solves capacity (φ − anchor) / step = inflow(φ), the form of every implicit scheme. */
  solveStep(anchor: Float64Array, step: number): Outcome {
    return this.solve({ rate: 1 / step, capacity: this.equation.capacity, anchor });
  }

  private solve(storage: System['storage'], observe?: (effort: Effort) => void): Outcome {
    const { equation } = this;
    const system: System = {
      unknowns: equation.field.values,
      changed: () => equation.field.changed(),
      inflow: () => equation.inflow(),
      assumeInflow: () => equation.assumeInflow(),
      storage,
    };
    return this.correctionFor(storage?.rate ?? 0).solve(system, this.options, observe);
  }

  private correctionFor(rate: number): DefectCorrection {
    const { equation, correction, assembled } = this;
    const version = equation.matrixVersion;
    const change = rate - this.rate;
    this.rate = rate;
    if (correction && version === assembled.version) {
      if (change === 0) return correction;
      if (Math.max(rate / assembled.rate, assembled.rate / rate) < LARGEST_SHIFT) {
        correction.shiftMatrix(change, equation.capacity);
        return correction;
      }
    }
    this.assembled = { rate, version };
    const current = (this.correction ??= this.newCorrection(rate));
    equation.withMatrix(rate, (matrix) => current.setMatrix(matrix));
    return current;
  }

  private newCorrection(rate: number): DefectCorrection {
    const { comm, cellCount, haloCount, halo, inner } = this.equation.field.mesh;
    const dominance = rate > 0 ? storageDominance(this.equation, rate) : 0;
    const precision = comm.min(dominance) > SINGLE_PRECISION_DOMINANCE ? SINGLE : DOUBLE;
    const pairs = { first: inner.owner, second: inner.neighbour };
    const sparsity = { comm, rows: cellCount, haloCount, halo, ...pairs };
    return new DefectCorrection(sparsity, precision, this.options.preconditioner);
  }
}

/** The least share that storage has in a diagonal entry. */
function storageDominance(equation: Equation, rate: number): number {
  const { capacity } = equation;
  return equation.withMatrix(rate, ({ diagonal }) => {
    let least = 1;
    for (let cell = 0; cell < diagonal.length; cell++) {
      least = Math.min(least, (rate * capacity[cell]) / diagonal[cell]);
    }
    return least;
  });
}
