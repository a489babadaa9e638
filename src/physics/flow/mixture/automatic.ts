import { calibrate, estimateResidual, uncalibrated } from '../../../fv/solve/residual-estimate.js';
import type { Archive, SolverState } from '../../../support/archive.js';
import type { Algorithm } from './algorithm.js';
import type { Correction } from './correction.js';
import { Coupled } from './coupled.js';
import type { Mixture } from './mixture.js';
import type { Residuals } from './residuals.js';
import { Segregated } from './segregated.js';

/** One pass may leave this many times the tolerance, since the next step starts by taking its error out. */
const ONE_PASS = 10;
/** An iteration that leaves more than this share of the residual is too slow. */
const SLOW = 0.6;
/** Coupling is preferred above this Courant number, and for so many steps after passes were too slow. */
const COUPLING = { courant: 2, steps: 50 };

/**
 * Takes one pass of PISO where that is enough, and otherwise iterates, with the coupled solver if passes
 * converge slowly. What a pass leaves is estimated from its correction, and measured only if in doubt.
 */
export class Automatic implements Algorithm {
  private readonly segregated: Segregated;
  /** Most cases never need it, and it takes much memory. */
  private coupled?: Coupled;
  /** `coupling` counts down the steps that still prefer it. */
  private memory = { ...uncalibrated(), coupling: 0, isHard: false };
  private step = { isCoupled: false, residual: Infinity, isSatisfied: false };

  constructor(
    private readonly mixture: Mixture,
    private readonly correction: Correction,
    private readonly residuals: Residuals,
  ) {
    this.segregated = new Segregated(mixture, correction, true);
  }

  wantsResiduals(iterations: number): boolean {
    const { mixture, memory } = this;
    if (iterations === 0) {
      const isLong = mixture.startingCourantRate > COUPLING.courant * mixture.rate;
      const isCoupled = this.mayCouple && (isLong || (memory.isHard && memory.coupling > 0));
      this.step = { isCoupled, residual: Infinity, isSatisfied: false };
      memory.coupling--;
      return isCoupled;
    }
    // A correction says nothing of the volume that heat and compression have still to fill.
    if (iterations > 1 || this.step.isCoupled || mixture.thermodynamics) return true;
    const correction = this.residuals.largestShare(this.correction.cells.changes);
    const estimate = estimateResidual(memory, correction);
    return memory.isHard || !(estimate <= ONE_PASS * this.tolerance);
  }

  observe(residual: number, iterations: number): void {
    const { step, memory, tolerance } = this;
    const isSlow = residual > SLOW * step.residual;
    const isOnePass = iterations === 1 && !step.isCoupled;
    if (isOnePass)
      calibrate(memory, residual, this.residuals.largestShare(this.correction.cells.changes));
    step.isSatisfied =
      (isOnePass || (isSlow && iterations > 1)) && residual <= ONE_PASS * tolerance;
    if (isOnePass || iterations === 0)
      memory.isHard = residual > (isOnePass ? ONE_PASS : 1) * tolerance;
    step.residual = residual;
    if (step.isCoupled || step.isSatisfied) return;
    if (isSlow) memory.coupling = COUPLING.steps;
    step.isCoupled = this.mayCouple && memory.coupling > 0;
  }

  isSatisfied(): boolean {
    return this.step.isSatisfied;
  }

  improve(isMeasured: boolean): number {
    return this.step.isCoupled
      ? this.coupledSolver().improve()
      : this.segregated.improve(isMeasured);
  }

  persist(archive: Archive, solverState?: SolverState): void {
    const { residuals } = this;
    this.memory = archive.value('automatic', this.memory);
    residuals.motions = archive.value('motions', residuals.motions);
    if (solverState?.value('hasCoupled', this.coupled !== undefined))
      this.coupledSolver().persist(archive, solverState);
  }

  /** The blocks hold only the usual momentum equations. */
  private get mayCouple(): boolean {
    return !this.mixture.formulation;
  }

  private get tolerance(): number {
    return this.mixture.settings.solver.tolerance;
  }

  private coupledSolver(): Coupled {
    return (this.coupled ??= new Coupled(this.mixture, this.correction, this.residuals, false));
  }
}
