import { kernels } from '../../kernels/kernels.js';
import type { Coefficients } from '../../linear/sparsity.js';
import { type FaceFlux, newFaceArray } from '../fields/face-flux.js';
import { inCells, onInnerFaces } from '../fields/formulas.js';
import type { ScalarField } from '../fields/scalar-field.js';
import { Stale } from '../terms/term.js';
import { Convection, type ConvectionOptions } from './convection.js';

/**
 * ρ DH/Dt and the work that goes with it, in an equation for the temperature. Whoever knows the equation of
 * state fills in the arrays, and calls `changed`. The matrix is that of ρ c_p DT/Dt.
 */
export class EnthalpyTransport extends Convection {
  /** The term's value in each cell [W]. */
  readonly losses: Float64Array;
  /** What it has on the diagonal beyond convection [W/K]. */
  readonly diagonal: Float64Array;
  /** The same between the cells of each inner face. */
  readonly conductances: Float64Array;
  /** The energy that the fluid carries out through each boundary face [W]. */
  readonly outflows: Float64Array;
  private isStale = true;

  /** `factor` is a typical ρ c_p, and `specificHeats` has c_p over its typical value, in owned and halo cells. */
  constructor(
    flux: FaceFlux,
    field: ScalarField,
    options: ConvectionOptions,
    readonly specificHeats = field.mesh.newCellArray(),
  ) {
    super(flux, field, { ...options, cellFactors: specificHeats });
    const { mesh } = field;
    [this.losses, this.diagonal] = [mesh.newCellArray(), mesh.newCellArray()];
    this.conductances = newFaceArray(mesh);
    this.outflows = new Float64Array(mesh.boundary.count);
  }

  /** Compression and friction take a temperature beyond those that are given. */
  override get keepsBounds(): boolean {
    return false;
  }

  changed(): void {
    this.isStale = true;
  }

  override update(time: number): Stale {
    const stale = Math.max(super.update(time), this.isStale ? Stale.matrix : Stale.nothing);
    this.isStale = false;
    return stale as Stale;
  }

  override addTo(out: Float64Array, sign: number): void {
    inCells(this.field.mesh)`${out} += ${sign} * ${this.losses}`;
  }

  override linearise(matrix: Coefficients, sign: number): void {
    const { conductances, field } = this;
    const { mesh } = field;
    const { diagonal, upper, lower } = matrix;
    super.linearise(matrix, sign);
    inCells(mesh)`${diagonal} += ${sign} * ${this.diagonal}`;

    const { owner, neighbour, count } = mesh.inner;
    kernels.addCouplings(
      diagonal,
      upper,
      -sign,
      conductances,
      0,
      1,
      owner,
      neighbour,
      count,
      mesh.cellCount,
    );
    onInnerFaces(mesh)`${lower} -= ${sign} * ${conductances}`;
  }

  override patchInflows(): Float64Array {
    return this.field.mesh.sumOverPatches((f) => -this.outflows[f]);
  }
}
