import { clear, DOUBLE, kernels, type Precision, copy } from '../../kernels/kernels.js';
import { Corrector } from '../../linear/corrector.js';
import { newCoefficients, releaseCoefficients, type Shape } from '../../linear/sparsity.js';
import { lengthOf } from '../../mesh/extent.js';
import { accounts, Doing } from '../../support/accounts.js';
import type { SolverState } from '../../support/archive.js';
import type { FaceFlux } from '../fields/face-flux.js';
import { sumOfCells, sumOver, inCells } from '../fields/formulas.js';
import { ScalarField } from '../fields/scalar-field.js';
import type { Gradients } from '../gradients/cell-gradients.js';
import { type Compressibility, addCompressibility, compress } from './compressibility.js';
import type { Enclosures } from './enclosures.js';
import type { FlowFaces } from './faces.js';
import { NetGradient, type PressureRule } from './net-gradient.js';

/** In rounding errors: just enough to keep a closed region's matrix definite. */
const DIAGONAL_EXCESS = 2;
/** One solve cuts a residual by at least the first of these, and can be trusted down to the second. */
const REDUCTION = { least: 0.3, most: 1e-4 };
const MOST_ITERATIONS = 50;
/** With less energy than this, rounding to single precision would swamp the smoothest pressure. */
const LEAST_SINGLE_ENERGY = 1e-5;

/** Rayleigh's quotient, against the diagonal, of a pressure that rises evenly across the mesh. */
function smoothestEnergy({ mesh, areaOverDistance, count }: FlowFaces): number {
  const volume = mesh.totalVolume();
  const variance = (mesh.dimensions * lengthOf(mesh) ** 2) / 12;
  return volume / (2 * mesh.comm.sum(kernels.sum(areaOverDistance, count)) * variance);
}

/** Finds the change of pressure that balances a flux. Every method is collective. */
export class PressureCorrection {
  /** Of the flux by the difference in pressure, at each face. Call `update` after writing them. */
  readonly conductances: Float64Array;
  readonly change: ScalarField;
  private readonly precision: Precision;
  private readonly shape: Shape;
  private readonly corrector: Corrector;
  private readonly gradient: NetGradient;
  private readonly residual: Float64Array;
  private readonly step: Float64Array;

  /** `sources` is the volume that each cell gives off [m³/s]. A long mesh raises the `precision`. */
  constructor(
    private readonly faces: FlowFaces,
    rules: readonly PressureRule[],
    private readonly enclosures: Enclosures,
    private readonly sources: Float64Array,
    precision: Precision,
    private readonly compressibility?: Compressibility,
  ) {
    const { mesh } = faces;
    this.precision = smoothestEnergy(faces) < LEAST_SINGLE_ENERGY ? DOUBLE : precision;
    this.conductances = faces.newArray();
    this.change = new ScalarField('pressure correction', mesh, []);
    this.shape = { blockSize: 1, isSymmetric: !compressibility?.carried };
    this.corrector = new Corrector(mesh.sparsity, this.shape, this.precision, {
      method: this.shape.isSymmetric ? 'cg' : 'flexibleGmres',
      preconditioner: 'multigrid',
    });
    this.gradient = new NetGradient(this.change, rules);
    [this.residual, this.step] = [mesh.newCellArray(), mesh.newCellArray()];
  }

  update(): void {
    const { conductances, faces } = this;
    const { sparsity, inner, boundary, cellCount } = faces.mesh;
    const outer = accounts.begin(Doing.assembly);
    const matrix = newCoefficients(sparsity, this.shape);
    const { diagonal } = matrix;
    faces.addLaplacian(matrix, 1, conductances);
    for (const f of faces.open) diagonal[boundary.owner[f]] += conductances[inner.count + f];
    if (!this.shape.isSymmetric) copy(matrix.lower, matrix.upper);
    if (this.compressibility) addCompressibility(matrix, this.compressibility, faces.mesh);
    kernels.combine(
      diagonal,
      1 + DIAGONAL_EXCESS * this.precision.epsilon,
      diagonal,
      0,
      diagonal,
      cellCount,
    );
    accounts.resume(outer);
    this.corrector.setMatrix(matrix);
    releaseCoefficients(matrix);
  }

  /**
   * Corrects the flux until its imbalance is below `targetFor` the first one, or gains no more.
   * Returns the linear iterations, and leaves the pressure that did it in `change`.
   */
  balance(flux: FaceFlux, targetFor: (first: number) => number): number {
    const { change, step, residual } = this;
    clear(change.values);
    this.raiseLevels(flux);
    let imbalance = this.measure(flux);
    const target = targetFor(imbalance);
    let iterations = 0;
    for (
      let before = Infinity;
      imbalance < 0.7 * before && (imbalance > target || before === Infinity);
    ) {
      const tolerance = Math.min(
        REDUCTION.least,
        Math.max(REDUCTION.most, (0.7 * target) / imbalance),
      );
      clear(step);
      iterations += this.corrector.correct(step, residual, {
        tolerance,
        maxIterations: MOST_ITERATIONS,
      });
      this.apply(flux);
      [before, imbalance] = [imbalance, this.measure(flux)];
    }
    change.changed();
    return iterations;
  }

  /** Those of the last change. */
  gradients(): Gradients {
    return this.gradient.compute();
  }

  persist(solverState: SolverState): void {
    this.corrector.persist(solverState);
  }

  /** The net of a closed region compresses it evenly. At a low Mach number the matrix is too near singular to tell. */
  private raiseLevels(flux: FaceFlux): void {
    const { compressibility, enclosures, residual, step } = this;
    if (!compressibility || !enclosures.isClosed.includes(true)) return;
    imbalanceOf(residual, flux, this.sources);
    inCells(flux.mesh)`${step} = ${enclosures.uniformRise(residual, compressibility.storage)}`;
    this.apply(flux);
  }

  /** Adds the step to the change of pressure, and corrects the flux by it. */
  private apply(flux: FaceFlux): void {
    const { change, step, faces, compressibility } = this;
    faces.mesh.exchange(step);
    kernels.combine(change.values, 1, change.values, 1, step, faces.mesh.cellCount);
    faces.subtractDifferences(flux.values, this.conductances, step);
    if (compressibility) compress(this.sources, flux, compressibility, step);
    flux.changed();
  }

  /** Sets `residual` to the imbalance that a pressure can mend, and returns the sum of its sizes. */
  private measure(flux: FaceFlux): number {
    return imbalanceOf(this.residual, flux, this.sources, this.enclosures);
  }
}

/** Sets `out` to the volume that each cell is left with, and returns the sum of their sizes. Collective. */
export function imbalanceOf(
  out: Float64Array,
  flux: FaceFlux,
  sources: Float64Array,
  enclosures?: Enclosures,
): number {
  const { mesh } = flux;
  const size = sumOver(mesh.cellCount)`${out} = ${sources} - ${flux.netOutflows()}; abs(${out})`;
  if (!enclosures?.isClosed.includes(true)) return mesh.comm.sum(size);
  // The net is only rounding, but where the rest is too, a solver that chased it would diverge.
  enclosures.dropNet(out);
  return sumOfCells(mesh)`abs(${out})`;
}
