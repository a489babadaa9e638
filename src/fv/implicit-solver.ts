import { DOUBLE, SINGLE } from '../kernels/kernels.js';
import { DefectCorrection, type System } from '../linear/defect-correction.js';
import type { PreconditionerName } from '../linear/preconditioners/table.js';
import type { Limits, Outcome } from '../linear/solver.js';
import type { Coefficients } from '../linear/sparsity.js';
import type { Equation } from './equation.js';

export interface SolverOptions extends Limits {
  readonly preconditioner: PreconditionerName;
}

/** Single precision suffices while storage is at least this share of every diagonal entry. */
const SINGLE_PRECISION_DOMINANCE = Number(process.env.HF_DOM ?? 1e-4);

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
  solveSteady(observe: System['observe']): Outcome {
    return this.solve({ observe });
  }

  /** Solves capacity (φ − anchor) / step = inflow(φ), the form of every implicit scheme. */
  solveStep(anchor: Float64Array, step: number): Outcome {
    return this.solve({ storage: { rate: 1 / step, capacity: this.equation.capacity, anchor } });
  }

  private solve(parts: Pick<System, 'storage' | 'observe'>): Outcome {
    const { equation } = this;
    const system: System = {
      unknowns: equation.field.values,
      changed: () => equation.field.changed(),
      inflow: () => equation.inflow(),
      ...parts,
    };
    return this.correctionFor(parts.storage?.rate ?? 0).solve(system, this.options);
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
