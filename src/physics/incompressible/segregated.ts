// The SIMPLE family (Moukalled et al. 2016, chapter 15), as corrections to the true residuals.
import { imbalanceOf, PressureCorrection } from '../../fv/flow/pressure-correction.js';
import { dropTurnedCouplings } from '../../fv/flow/turned-blocks.js';
import { allocate } from '../../kernels/arena.js';
import { clear, kernels, SINGLE } from '../../kernels/kernels.js';
import { Corrector } from '../../linear/corrector.js';
import { Doing, during } from '../../support/accounts.js';
import type { SolverState } from '../../support/archive.js';
import type { Stiffen } from '../flow/cell-forces.js';
import { FlowBalance } from './flow-balance.js';
import type { Flow } from './flow.js';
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

export class Segregated extends FlowBalance {
  readonly isFixedPoint = false;
  private readonly predictor?: Corrector;
  private readonly correction: PressureCorrection;
  /** 1/λ − 1 for the velocity's relaxation λ. */
  private readonly damping: number;
  /** For unit volume: the relaxed diagonal, and what resists a correction. */
  private readonly diagonals: Float64Array;
  private readonly resistances: Float64Array;
  /** What the components' shared matrix lacks, at most [kg/s]. */
  private readonly extras: Float64Array;
  /** The change in velocity for a unit gradient of pressure. */
  private readonly mobilities: Float64Array;
  /** A projection's matrix is that of a unit rate, for all steps. */
  private readonly isProjection: boolean;
  private hasMatrix = false;

  constructor(
    flow: Flow,
    scales: Scales,
    private readonly variant: Variant,
  ) {
    super(flow, scales);
    const { mesh, momentum, settings } = flow;
    const choice = settings.time
      ? ({ method: 'symmetricGaussSeidel', preconditioner: 'none' } as const)
      : ({ method: 'bicgstab', preconditioner: 'incompleteLu' } as const);
    if (variant.isImplicit)
      this.predictor = new Corrector(mesh.sparsity, momentum.equations[0].shape, SINGLE, choice);
    this.correction = new PressureCorrection(
      flow.faces,
      flow.rules,
      flow.enclosures,
      flow.throughflow.sources,
      flow.precision,
    );
    this.damping = 1 / variant.relaxation.velocity - 1;
    this.isProjection = variant.isConsistent && this.damping === 0 && !flow.pores;
    [this.diagonals, this.resistances] = [mesh.newCellArray(), mesh.newCellArray()];
    [this.extras, this.mobilities] = [0, 1].map(() => allocate(Float64Array, mesh.cellCount));
  }

  improve(): number {
    const { flow, variant, damping } = this;
    during(Doing.assembly, () => this.weigh());
    let iterations = 0;
    for (let k = 0; k < variant.correctors; k++) {
      if (k > 0) flow.measureMomentum();
      if (damping > 0) flow.interpolation.recover();
      iterations +=
        k === 0 && this.predictor ? this.predict(this.predictor) : this.stepExplicitly();
      flow.velocity.changed();
      flow.updateFlux(damping);
      iterations += this.correct(flow.storage.rate > 0 && k === variant.correctors - 1);
    }
    return iterations;
  }

  override persist(solverState: SolverState): void {
    if (this.isProjection || !solverState.value('hasPressureMatrix', this.hasMatrix)) return;
    this.correction.persist(solverState);
    this.hasMatrix = true;
  }

  private weigh(): void {
    const { flow, damping, diagonals, resistances, extras, mobilities, correction } = this;
    const {
      mesh,
      momentum,
      interpolation,
      storage: { rate },
      driving,
    } = flow;
    const { stiffnesses, inertias } = interpolation.resistances;
    const all = diagonals.length;
    kernels.combine(diagonals, 1 + damping, stiffnesses, (1 + damping) * rate, inertias, all);
    const own = damping + Number(!this.variant.isConsistent);
    kernels.combine(resistances, own, stiffnesses, (1 + damping) * rate, inertias, all);

    clear(extras);
    if (driving.drag)
      this.addLargest((stiffen) => driving.drag?.linearise(stiffen, momentum.volumes));
    kernels.combine(mobilities, 1, extras, 0, extras, mesh.cellCount);
    kernels.addProduct(mobilities, 1, resistances, momentum.volumes, mesh.cellCount);
    kernels.divideEach(mobilities, momentum.volumes, mobilities, mesh.cellCount);
    this.addLargest((stiffen) => momentum.linearise(stiffen, flow.time));

    if (this.isProjection && this.hasMatrix) return;
    interpolation.findConductances(
      correction.conductances,
      this.isProjection ? inertias : resistances,
    );
    correction.update();
    this.hasMatrix = true;
  }

  /** Adds to `extras` the largest diagonal entry that any component has. */
  private addLargest(linearise: (stiffen: Stiffen) => void): void {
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
    const { flow, damping, diagonals, extras } = this;
    const { momentum, velocity, storage, mesh } = flow;
    momentum.withMatrix(storage.rate, this.isShortStep(), (matrix) => {
      kernels.combine(matrix.diagonal, 1, matrix.diagonal, 1, extras, mesh.cellCount);
      if (damping > 0)
        kernels.addProduct(
          matrix.diagonal,
          damping / (1 + damping),
          diagonals,
          momentum.volumes,
          mesh.cellCount,
        );
      dropTurnedCouplings(matrix, velocity);
      predictor.setMatrix(matrix);
    });
    return velocity.components.reduce(
      (sum, { field }, axis) =>
        sum + predictor.correct(field.values, momentum.residuals[axis], PREDICTOR),
      0,
    );
  }

  private stepExplicitly(): number {
    const { diagonals, extras } = this;
    const { momentum, velocity } = this.flow;
    velocity.components.forEach(({ field: { owned } }, axis) => {
      const residual = momentum.residuals[axis];
      for (let P = 0; P < owned.length; P++)
        owned[P] += residual[P] / (diagonals[P] * momentum.volumes[P] + extras[P]);
    });
    return 0;
  }

  private correct(isFinal: boolean): number {
    const { flow, correction, scales, tolerance, excess } = this;
    const { mesh, velocity, pressure, flux, storage } = flow;
    const { cellCount } = mesh;
    if (this.isProjection) {
      imbalanceOf(excess, flux, flow.throughflow.sources);
      kernels.divideEach(excess, excess, mesh.volumes, cellCount);
      kernels.combine(
        pressure.values,
        1,
        pressure.values,
        ROTATIONAL * scales.viscosity,
        excess,
        cellCount,
      );
    }
    const { typical, rounding } = scales.continuity;
    const iterations = correction.balance(flux, (first) =>
      Math.max(0.5 * rounding, isFinal ? 0.9 * tolerance * typical : ROUGH_BALANCE * first),
    );

    const unit = this.isProjection ? storage.rate : 1;
    const gradients = during(Doing.assembly, () => correction.gradients());
    velocity.components.forEach(({ field }, axis) =>
      kernels.addGradient(field.values, -unit, this.mobilities, gradients, axis, cellCount),
    );
    kernels.combine(
      pressure.values,
      1,
      pressure.values,
      unit * this.variant.relaxation.pressure,
      correction.change.values,
      cellCount,
    );
    this.changed();
    return iterations;
  }
}
