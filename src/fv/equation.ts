import { clear, copy, kernels } from '../kernels/kernels.js';
import {
  newCoefficients,
  releaseCoefficients,
  type Coefficients,
  type Shape,
} from '../linear/sparsity.js';
import { accounts, Doing, during } from '../support/accounts.js';
import type { SolverState } from '../support/archive.js';
import type { ScalarField } from './fields/scalar-field.js';
import { dependenceOf, isConstant, type Dependence } from './property.js';
import type { Storage } from './storage.js';
import { Stale, type Term } from './terms/term.js';

export interface SignedTerm {
  readonly term: Term;
  readonly sign: number;
}

/** capacity dφ/dt = inflow(φ, t) in each cell, where the inflow is a sum of terms. */
export class Equation {
  /** Rises whenever the matrix of `withMatrix` would differ for the same rate. */
  matrixVersion = 0;
  /** That of all its coefficients. */
  readonly dependence: Dependence;
  readonly keepsCapacity: boolean;
  /** Whether the equation is linear but for limiters, with a matrix that depends only on the step. */
  readonly keepsMatrix: boolean;
  /** That of its matrix. */
  readonly shape: Shape;
  private time = 0;
  private readonly netResidual: Float64Array;
  private residualVersion = -1;
  /** This rank's sum of the residual, if a solver has found it on its way. */
  netSum?: number;

  constructor(
    readonly field: ScalarField,
    private readonly stores: Storage | undefined,
    private readonly terms: readonly SignedTerm[],
  ) {
    this.netResidual = field.mesh.newCellArray();
    const parts = [...terms.map(({ term }) => term), ...(stores ? [stores] : [])];
    this.dependence = dependenceOf(parts.map((part) => part.dependence));
    this.shape = { blockSize: 1, isSymmetric: terms.every(({ term }) => !term.isUnsymmetric) };
    this.keepsCapacity = !stores || isConstant(stores.dependence);
    this.keepsMatrix = this.keepsCapacity && terms.every(({ term }) => term.keepsMatrix);
  }

  get storage(): Storage {
    if (!this.stores) throw new Error('A steady equation has no storage.');
    return this.stores;
  }

  get capacity(): Float64Array {
    return this.storage.capacity;
  }

  get hasEnthalpy(): boolean {
    return this.stores?.enthalpy !== undefined;
  }

  private get isSingle(): boolean {
    return this.terms.some(({ term }) => term.isSingle);
  }

  get isLimited(): boolean {
    return this.terms.some(({ term }) => term.isLimited);
  }

  /** Whether the field can only settle: nothing changes with time, carries it along or feeds on it. */
  get isUnforced(): boolean {
    const feeds = this.terms.some(({ term }) => term.produced && term.dependence.variesWithField);
    return !feeds && this.shape.isSymmetric && !this.dependence.variesInTime;
  }

  /** Whether the matrix is the whole Jacobian. */
  get isMatrixExact(): boolean {
    return this.keepsMatrix && this.terms.every(({ term }) => !term.isCorrected);
  }

  /** Brings all coefficients to `time` and to the present field. Collective. */
  update(time = this.time): void {
    const outer = accounts.begin(Doing.assembly);
    this.time = time;
    if (this.stores?.update(time)) this.matrixVersion++;
    for (const { term } of this.terms) {
      const stale = term.update(time);
      if (stale) this.residualVersion = -1;
      if (stale === Stale.matrix) this.matrixVersion++;
    }
    accounts.resume(outer);
  }

  /** Kept while nothing changes, so one step's last evaluation is the next one's first. Collective. */
  residual(): Float64Array {
    this.update();
    if (this.residualVersion !== this.field.version) {
      during(Doing.assembly, () => {
        clear(this.netResidual);
        this.netSum = undefined;
        for (const { term, sign } of this.terms) term.addTo(this.netResidual, sign);
      });
      this.residualVersion = this.field.version;
    }
    return this.netResidual;
  }

  /** Has all terms worked out in double precision. Returns whether any was not. */
  widen(): boolean {
    if (!this.isSingle) return false;
    for (const { term } of this.terms) term.widen?.();
    this.residualVersion = -1;
    return true;
  }

  /** For a caller who knows the inflow at the present field, and will write it here. */
  assumeResidual(): Float64Array {
    [this.residualVersion, this.netSum] = [this.field.version, undefined];
    return this.netResidual;
  }

  /** Over this rank's cells, the net inflow and the part of it that sources make. Collective. */
  totals(): [net: number, produced: number] {
    const residual = this.residual();
    const net = this.netSum ?? kernels.sum(residual, this.field.mesh.cellCount);
    return [net, this.produced()];
  }

  /** What sources make in this rank's cells. */
  produced(): number {
    return this.terms.reduce((sum, { term, sign }) => sum + sign * (term.produced?.() ?? 0), 0);
  }

  /** Raises each cell's capacity / step by what explicit steps need beyond the matrix's bound. */
  restrictStep(rates: Float64Array, order: 1 | 2): void {
    for (const { term } of this.terms) term.restrictStep?.(rates, order);
  }

  /** The inflow may be an implied one, whose last bits a fresh evaluation would not give. */
  persist(solverState: SolverState): void {
    if (!solverState.value('isSingle', this.isSingle)) this.widen();
    solverState.arrays(this.residual());
  }

  /** Lends `use` the two-point matrix, rate × capacity − ∂inflow/∂φ. */
  withMatrix<Result>(rate: number, use: (matrix: Coefficients) => Result): Result {
    this.update();
    const outer = accounts.begin(Doing.assembly);
    const { cellCount, sparsity } = this.field.mesh;
    const matrix = newCoefficients(sparsity, this.shape);
    const { diagonal } = matrix;
    if (rate > 0) kernels.combine(diagonal, rate, this.capacity, 0, diagonal, cellCount);
    for (const { term, sign } of this.terms) if (!term.isUnsymmetric) term.linearise(matrix, -sign);
    if (!this.shape.isSymmetric) copy(matrix.lower, matrix.upper);
    for (const { term, sign } of this.terms) if (term.isUnsymmetric) term.linearise(matrix, -sign);
    accounts.resume(outer);
    const result = use(matrix);
    releaseCoefficients(matrix);
    return result;
  }
}
