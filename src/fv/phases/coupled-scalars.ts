import { DOUBLE } from '../../kernels/kernels.js';
import { BlockMatrix } from '../../linear/matrices/block-matrix.js';
import { type PreparedSolver, createSolver } from '../../linear/methods.js';
import type { Coefficients } from '../../linear/sparsity.js';
import { inCells, onInnerFaces, type Operand, maxOver } from '../fields/formulas.js';
import type { ScalarField } from '../fields/scalar-field.js';
import type { FlowFaces } from '../flow/faces.js';

const LINEAR = { tolerance: 1e-6, maxIterations: 60, isRough: true };

/** One scalar for each phase, tied to the others in each cell however stiffly, and solved with them. Methods are collective. */
export class CoupledScalars {
  private readonly A: BlockMatrix;
  private readonly solver: PreparedSolver;
  private readonly b: Float64Array;
  private readonly x: Float64Array;
  /** Each row is divided by its diagonal, so that a trace of a phase counts as much as its bulk. */
  private readonly scales: readonly Float64Array[];

  constructor(
    private readonly faces: FlowFaces,
    private readonly count: number,
  ) {
    const { mesh } = faces;
    this.A = new BlockMatrix(mesh.sparsity, { blockSize: count, isSymmetric: false }, DOUBLE);
    this.solver = createSolver(this.A, {
      method: 'flexibleGmres',
      preconditioner: 'incompleteLu',
      restart: 15,
    });
    [this.b, this.x] = [0, 1].map(() => this.A.newVector() as Float64Array);
    this.scales = Array.from({ length: count }, () => mesh.newCellArray());
  }

  /** Sets the rows of scalar k. `ties` is the sum of the coefficients that `tie` will get for it, and of any others on the diagonal. */
  setRows(k: number, { diagonal, upper, lower }: Coefficients, ties: Float64Array): void {
    const { faces, scales } = this;
    const { mesh } = faces;
    inCells(mesh)`${scales[k]} = 1 / (${diagonal} + ${ties}); ${this.entry('diagonal', k, k)} = 1`;
    mesh.exchange(scales[k]);
    onInnerFaces(mesh)`${this.entry('upper', k, k)} = ${upper} * ${faces.atOwner(scales[k])};
      ${this.entry('lower', k, k)} = ${lower} * ${faces.atNeighbour(scales[k])}`;
  }

  /** Scalar k gains `coefficients` times what l has more, and l loses that. Call it after `setRows`. */
  tie([k, l]: readonly number[], coefficients: Float64Array): void {
    inCells(this.faces.mesh)`${this.entry('diagonal', k, l)} = -${coefficients} * ${this.scales[k]};
      ${this.entry('diagonal', l, k)} = -${coefficients} * ${this.scales[l]}`;
  }

  /** Adds to the `fields` what cancels the `residuals`. Returns the linear iterations and the largest change. */
  correct(
    fields: readonly ScalarField[],
    residuals: readonly Float64Array[],
  ): Record<'iterations' | 'change', number> {
    const { b, x, count, scales } = this;
    const { mesh } = this.faces;
    const of = (values: Float64Array, offset: number): Operand => ({
      values,
      offset,
      stride: count,
    });
    residuals.forEach((residual, k) => inCells(mesh)`${of(b, k)} = ${residual} * ${scales[k]}`);
    if (mesh.comm.max(maxOver(count * mesh.cellCount)`abs(${b})`) === 0)
      return { iterations: 0, change: 0 };
    this.solver.update();
    const { iterations, reason } = this.solver.solve(x, b, LINEAR);
    // A broken system must not pass for a solved one.
    if (reason === 'not finite') x.fill(NaN);
    fields.forEach((field, k) => {
      inCells(mesh)`${field.values} += ${of(x, k)}`;
      field.changed();
    });
    return { iterations, change: mesh.comm.max(maxOver(count * mesh.cellCount)`abs(${x})`) };
  }

  private entry(part: 'diagonal' | 'upper' | 'lower', row: number, column: number): Operand {
    const { count } = this;
    return {
      values: this.A.entries[part] as Float64Array,
      offset: column * count + row,
      stride: count * count,
    };
  }
}
