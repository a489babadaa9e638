import { allocate, release } from '../kernels/arena.js';
import { clear } from '../kernels/kernels.js';
import type { Coefficients } from '../linear/sparsity.js';
import type { CellIntegral } from './cell-integral.js';
import type { ScalarField } from './field.js';
import { Stale, type Term } from './terms/term.js';

export interface SignedTerm {
  readonly term: Term;
  readonly sign: number;
}

/** capacity dφ/dt = inflow(φ, t) in each cell, where the inflow is a sum of terms. */
export class Equation {
  /** Rises whenever the matrix of `withMatrix` would differ for the same rate. */
  matrixVersion = 0;
  private readonly netInflow: Float64Array;
  private inflowVersion = -1;

  constructor(
    readonly field: ScalarField,
    private readonly storage: CellIntegral | undefined,
    private readonly terms: readonly SignedTerm[],
  ) {
    this.netInflow = field.mesh.newCellArray();
  }

  get capacity(): Float64Array {
    if (!this.storage) throw new Error('A steady equation has no capacity.');
    return this.storage.values;
  }

  /** Brings coefficients, sources and boundary conditions to `time`. Collective. */
  update(time: number): void {
    if (this.storage?.update(time)) this.matrixVersion++;
    for (const { term } of this.terms) {
      const stale = term.update(time);
      if (stale) this.inflowVersion = -1;
      if (stale === Stale.matrix) this.matrixVersion++;
    }
  }

  /** Kept while nothing changes, so one step's last evaluation is the next one's first. Collective. */
  inflow(): Float64Array {
    if (this.inflowVersion !== this.field.version) {
      clear(this.netInflow);
      for (const { term, sign } of this.terms) term.addTo(this.netInflow, sign);
      this.inflowVersion = this.field.version;
    }
    return this.netInflow;
  }

  /** For a caller who knows the inflow at the present field, and will write it here. */
  assumeInflow(): Float64Array {
    this.inflowVersion = this.field.version;
    return this.netInflow;
  }

  /** Lends `use` the two-point matrix, rate × capacity − ∂inflow/∂φ. */
  withMatrix<Result>(rate: number, use: (matrix: Coefficients) => Result): Result {
    const { cellCount, inner } = this.field.mesh;
    const diagonal = allocate(Float64Array, cellCount);
    const offDiagonal = allocate(Float64Array, inner.count);
    if (rate > 0) {
      const { capacity } = this;
      for (let cell = 0; cell < cellCount; cell++) diagonal[cell] = rate * capacity[cell];
    }
    for (const { term, sign } of this.terms) term.linearise({ diagonal, offDiagonal }, -sign);
    const result = use({ diagonal, offDiagonal });
    release(diagonal, offDiagonal);
    return result;
  }
}
