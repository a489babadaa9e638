// The SIMPLE family (Moukalled et al. 2016, chapter 15), as corrections to the true residuals.
import {
  assign,
  derivative,
  inCells,
  inCellsAndHalo,
  onFaces,
  release,
} from '../../../fv/fields/formulas.js';
import type { PressureCorrection } from '../../../fv/flow/pressure-correction.js';
import { dropTurnedCouplings } from '../../../fv/flow/turned-blocks.js';
import { calibrate, estimateResidual, uncalibrated } from '../../../fv/solve/residual-estimate.js';
import type { AddToBlock } from '../../../fv/vector-equation.js';
import { Corrector } from '../../../linear/corrector.js';
import { SINGLE } from '../../../linear/precision.js';
import { Doing, during } from '../../../support/accounts.js';
import type { SolverState } from '../../../support/archive.js';
import type { Compression } from '../compressible/compression.js';
import { FlowBalance } from './flow-balance.js';
import type { OneFluid } from './one-fluid.js';
import type { Scales } from './scales.js';

export interface Variant {
  /** Whether the momentum equation is solved before the first correction, or only stepped explicitly. */
  readonly isImplicit: boolean;
  /** Whether a cell's neighbours are taken to be corrected as it is, or not at all. */
  readonly isConsistent: boolean;
  /** Each after the first follows an explicit step. */
  readonly correctors: number;
  readonly relaxation: { readonly velocity: number; readonly pressure: number };
}

const PREDICTOR = { tolerance: 0.05, maxIterations: 20 };
/** What a correction that is not the last word leaves of the imbalance. */
const ROUGH_BALANCE = 0.05;
/** The share of μ ∇·u that goes into the pressure. All of it would keep a chequerboard ringing. */
const ROTATIONAL = 0.5;
/** An estimated residual stands if it is below this share of the tolerance. */
const MARGIN = 0.5;

export class Segregated extends FlowBalance {
  readonly isFixedPoint = false;
  private readonly predictor?: Corrector;
  private readonly correction: PressureCorrection;
  /** 1/λ − 1 for the velocity's relaxation λ. */
  private readonly damping: number;
  /** The relaxed diagonal, and what resists a correction, for unit volume [kg/(m³ s)]. */
  private readonly relaxed: Float64Array;
  private readonly resistances: Float64Array;
  /** The largest diagonal entry that any component has beyond their shared matrix [kg/s]. */
  private readonly extras: Float64Array;
  /** The change in velocity for a unit gradient of pressure [m³ s/kg]. */
  private readonly mobilities: Float64Array;
  /** A projection's matrix is that of a unit rate, for all steps. */
  private readonly isProjection: boolean;
  private hasMatrix = false;
  private calibration = uncalibrated();
  /** The size of a step whose first pass may be estimated [s], its measurements so far, and the last. */
  private step?: { size: number; measurements: number; residual: number };

  constructor(
    flow: OneFluid,
    scales: Scales,
    private readonly variant: Variant,
  ) {
    super(flow, scales);
    const { mesh, settings } = flow;
    const choice = settings.time
      ? ({ method: 'symmetricGaussSeidel', preconditioner: 'none' } as const)
      : ({ method: 'bicgstab', preconditioner: 'incompleteLu' } as const);
    if (variant.isImplicit)
      this.predictor = new Corrector(
        mesh.sparsity,
        { blockSize: 1, isSymmetric: false },
        SINGLE,
        choice,
      );
    this.correction = flow.continuity.newCorrection(flow.precision);
    this.damping = 1 / variant.relaxation.velocity - 1;
    this.isProjection =
      variant.isConsistent && this.damping === 0 && !flow.pores && !flow.compression;
    [this.relaxed, this.resistances] = [mesh.newCellArray(), mesh.newCellArray()];
    [this.extras, this.mobilities] = [0, 1].map(() => mesh.newOwnedArray());
  }

  improve(): number {
    const { flow, variant, damping } = this;
    during(Doing.assembly, () => this.findCoefficients());
    let iterations = 0;
    for (let k = 0; k < variant.correctors; k++) {
      if (k > 0) flow.measureMomentum();
      if (damping > 0) flow.fluid.interpolation.recover();
      iterations +=
        k === 0 && this.predictor ? this.predict(this.predictor) : this.stepExplicitly();
      flow.fluid.velocity.changed();
      flow.updateFlux(damping);
      iterations += this.correct(flow.rate > 0 && k === variant.correctors - 1);
    }
    return iterations;
  }

  override beginStep(size?: number): void {
    this.step = size ? { size, measurements: 0, residual: 0 } : undefined;
    if (!size) this.calibration = uncalibrated();
  }

  protected override estimateMomentum(): number | undefined {
    const size = this.sizeOfPass();
    const estimate = size > 0 ? estimateResidual(this.calibration, size) : Infinity;
    return estimate <= MARGIN * this.tolerance ? estimate : undefined;
  }

  protected override measureMomentum(): number {
    const [size, residual] = [this.sizeOfPass(), super.measureMomentum()];
    if (size > 0) calibrate(this.calibration, residual, size);
    this.step &&= { ...this.step, measurements: this.step.measurements + 1, residual };
    return residual;
  }

  override persist(solverState: SolverState): void {
    this.calibration = solverState.value('calibration', this.calibration);
    if (this.isProjection || !solverState.value('hasPressureMatrix', this.hasMatrix)) return;
    this.correction.persist(solverState);
    this.hasMatrix = true;
  }

  /** What the first pass leaves is in proportion to the residual before it, and to the step. Otherwise 0. */
  private sizeOfPass(): number {
    const { step } = this;
    return step?.measurements === 1 ? step.residual * step.size : 0;
  }

  private findCoefficients(): void {
    const { flow, damping, relaxed, resistances, extras, mobilities, correction } = this;
    const { mesh, fluid, rate, driving } = flow;
    const { interpolation, volumes } = fluid;
    const { diagonals, inertias } = interpolation.resistances;
    const own = damping + Number(!this.variant.isConsistent);
    inCellsAndHalo(mesh)`${relaxed} = ${1 + damping} * (${diagonals} + ${rate} * ${inertias});
      ${resistances} = ${own} * ${diagonals} + ${(1 + damping) * rate} * ${inertias}`;

    assign(extras, 0);
    this.addLargest((add) => driving.drag?.linearise(add));
    inCells(mesh)`${mobilities} = ${volumes} / (${extras} + ${resistances} * ${volumes})`;
    this.addLargest((add) => fluid.momentum.equation.linearise(add));

    if (this.isProjection && this.hasMatrix) return;
    interpolation.findConductances(
      correction.conductances,
      this.isProjection ? inertias : resistances,
    );
    flow.compression?.weigh(correction.conductances);
    flow.compression?.linearise(rate);
    correction.update();
    this.hasMatrix = true;
  }

  /** Adds to `extras` the largest diagonal entry that any component has. */
  private addLargest(linearise: (addToBlock: AddToBlock) => void): void {
    const sums = new Map<number, number[]>();
    linearise((cell, row, column, value) => {
      if (row !== column) return;
      const sum = sums.get(cell) ?? [0, 0, 0];
      sum[row] += value;
      sums.set(cell, sum);
    });
    for (const [cell, sum] of sums) this.extras[cell] += Math.max(...sum);
  }

  private predict(predictor: Corrector): number {
    const { flow, damping, relaxed, extras } = this;
    const { mesh, velocity, volumes, momentum } = flow.fluid;
    flow.withMomentumMatrix(this.isShortStep(), (matrix) => {
      if (damping > 0)
        inCells(
          mesh,
        )`${matrix.diagonal} += ${extras} + ${damping / (1 + damping)} * ${relaxed} * ${volumes}`;
      else inCells(mesh)`${matrix.diagonal} += ${extras}`;
      dropTurnedCouplings(matrix, velocity);
      predictor.setMatrix(matrix);
    });
    return velocity.values.reduce(
      (sum, u, axis) => sum + predictor.correct(u, momentum.equation.residuals[axis], PREDICTOR),
      0,
    );
  }

  private stepExplicitly(): number {
    const { relaxed, extras } = this;
    const { mesh, velocity, volumes, momentum } = this.flow.fluid;
    const { residuals } = momentum.equation;
    velocity.values.forEach(
      (u, axis) =>
        inCells(mesh)`${u} += ${residuals[axis]} / (${relaxed} * ${volumes} + ${extras})`,
    );
    return 0;
  }

  private correct(isFinal: boolean): number {
    const { flow, correction, scales, tolerance, mobilities } = this;
    const { mesh, fluid, flux, continuity, compression } = flow;
    const p = flow.pressure.values;
    if (this.isProjection) {
      continuity.measure();
      inCells(
        mesh,
      )`${p} += ${ROTATIONAL} * ${fluid.viscosity.shear} * ${continuity.residual} / ${mesh.volumes}`;
    }
    const { typical, rounding } = scales.continuity;
    const iterations = correction.balance(compression?.density.massFlux ?? flux, (first) =>
      Math.max(0.5 * rounding, isFinal ? 0.9 * tolerance * typical : ROUGH_BALANCE * first),
    );

    const unit = this.isProjection ? flow.rate : 1;
    const gradients = during(Doing.assembly, () => correction.gradients());
    fluid.velocity.values.forEach(
      (u, axis) => inCells(mesh)`${u} -= ${unit} * ${mobilities} * ${derivative(gradients, axis)}`,
    );
    if (compression) this.compress(compression);
    else
      inCells(
        mesh,
      )`${p} += ${unit * this.variant.relaxation.pressure} * ${correction.change.values}`;
    this.changed();
    return iterations;
  }

  /** Gives the flux of volume the correction that the mass flux has had, and the fluid its new pressure. */
  private compress(compression: Compression): void {
    const { mesh, faces, flux } = this.flow;
    const { change, conductances } = this.correction;
    const ofVolume = faces.newArray();
    onFaces(mesh)`${ofVolume} = ${conductances} / ${compression.faceDensities}`;
    change.refreshHalo();
    faces.subtractDifferences(flux.values, ofVolume, change.values);
    flux.changed();
    release(ofVolume);
    inCells(mesh)`${change.values} *= ${this.variant.relaxation.pressure}`;
    compression.addPressure(change.values);
  }
}
