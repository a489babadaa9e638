import { allocate } from '../kernels/arena.js';
import { DOUBLE, SINGLE } from '../kernels/kernels.js';
import { choose } from '../linear/choice.js';
import { DefectCorrection, type Observer } from '../linear/defect-correction.js';
import type { System } from '../linear/defect.js';
import type { Choice } from '../linear/names.js';
import type { Effort, Limits, Outcome, StopReason } from '../linear/solver.js';
import type { SolverState } from '../support/archive.js';
import type { Equation } from './equation.js';
import { regimeOf, type Regime } from './regime.js';

export interface SolverOptions extends Limits, Partial<Choice> {}

/** The matrix's scaling serves for steps within this factor of the one it was made for. */
const LARGEST_SHIFT = 8;
/** Equal steps differ by the rounding of the times between which they lie. */
const SAME_STEP = 1e-12;
/** Coefficients that change are assembled again once a diagonal entry is this far out. */
const LARGEST_DRIFT = 0.1;

/** Limited diffusion keeps a step in bounds only if it is solved to this tolerance. */
const LIMITED = 1e-4;

/** A steady solve that ends in one of these ways in single precision goes on in double. */
const MAY_BE_ROUNDING: readonly StopReason[] = ['stagnation', 'breakdown', 'indefinite'];

/** Solves an equation for its field. The matrix is kept for as long as it is near enough. */
export class ImplicitSolver {
  private correction?: DefectCorrection;
  private regime: Regime = { isSingle: true, isDominant: true, tightening: 1 };
  /** 1 / step: now, and when the matrix was last assembled. */
  private rates = { present: 0, assembled: 0 };
  private checkedVersion = -1;
  private isPending = false;
  /** The capacities that the matrix was made for, if they depend on the field. */
  private readonly capacities?: Float64Array;

  constructor(
    private readonly equation: Equation,
    private readonly options: SolverOptions,
  ) {
    if (equation.hasEnthalpy) this.capacities = allocate(Float64Array, equation.capacity.length);
  }

  /** Solves inflow(φ) = 0, to within `tolerance` of its present residual. Collective. */
  solveSteady(tolerance: number, observe: Observer): Outcome {
    const outcome = this.solve(undefined, tolerance, observe);
    if (!this.regime.isSingle || !MAY_BE_ROUNDING.includes(outcome.reason)) return outcome;
    this.regime = { ...this.regime, isSingle: false };
    this.restart();
    const since = (effort: Effort): number => outcome.iterations + effort.iterations;
    const again = this.solve(undefined, tolerance, (effort, isTrial) =>
      observe({ ...effort, iterations: since(effort) }, isTrial),
    );
    return { ...again, iterations: since(again) };
  }

  /** Forgets the matrix and the earlier corrections, as when the equation has changed in kind. */
  restart(): void {
    this.correction = undefined;
  }

  /** Solves capacity (φ − old value) / step = inflow(φ), the form of every implicit scheme. */
  solveStep(oldValue: Float64Array, step: number): Outcome {
    this.endStep(true);
    this.isPending = true;
    this.followCapacity();
    const { capacity, isLimited } = this.equation;
    const tolerance = Math.min(
      this.options.tolerance,
      isLimited && this.equation.shape.isSymmetric ? LIMITED : 1,
    );
    return this.solve({ rate: 1 / step, capacity, oldValue }, tolerance);
  }

  /** Says whether the last step stands, and so whether its residual is owed. */
  endStep(stands: boolean): void {
    if (this.isPending && stands)
      this.correction?.carryOver(this.rates.present, this.options.tolerance);
    this.isPending = false;
  }

  persist(solverState: SolverState): void {
    if (!solverState.value('hasMatrix', this.correction !== undefined)) return;
    this.rates = solverState.value('rates', this.rates);
    this.regime = solverState.value('regime', this.regime);
    if (this.capacities) solverState.arrays(this.capacities);
    (this.correction ??= this.newCorrection()).persist(solverState);
  }

  private solve(storage: System['storage'], tolerance: number, observe?: Observer): Outcome {
    const { equation } = this;
    const { field } = equation;
    const correction = this.correctionFor(storage?.rate ?? 0);
    const system: System = {
      unknowns: field.values,
      changed: () => field.changed(),
      residual: () => equation.residual(),
      assumeResidual: () => equation.assumeResidual(),
      noteSum: (sum) => (equation.netSum = sum),
      widen: () => equation.widen(),
      relinearise: equation.keepsMatrix ? undefined : () => this.followDrift(correction),
      storage,
    };
    field.isTrial = true;
    const outcome = correction.solve(
      system,
      { ...this.options, tolerance: tolerance * this.regime.tightening },
      observe,
    );
    field.isTrial = false;
    return outcome;
  }

  private correctionFor(rate: number): DefectCorrection {
    const { equation, correction } = this;
    const { present, assembled } = this.rates;
    this.checkedVersion = -1;
    if (correction && Math.abs(rate - present) <= SAME_STEP * rate) return correction;
    this.rates = { present: rate, assembled };
    if (correction && Math.max(rate / assembled, assembled / rate) < LARGEST_SHIFT) {
      correction.shiftMatrix(rate - present, equation.capacity);
      return correction;
    }

    // Steps may outgrow a regime. Nothing is gained by going back.
    const before = this.regime;
    const allowed = regimeOf(equation, rate);
    const { isSingle, isDominant } = (this.regime = {
      isSingle: before.isSingle && allowed.isSingle,
      isDominant: before.isDominant && allowed.isDominant,
      tightening: allowed.tightening,
    });
    const isFit = correction && isSingle === before.isSingle && isDominant === before.isDominant;
    const current = (this.correction = isFit ? correction : this.newCorrection());
    this.rates.assembled = rate;
    equation.withMatrix(rate, (matrix) => current.setMatrix(matrix));
    return current;
  }

  /** A good conductor's diagonal hides its capacity, which alone sets how fast it warms as a whole. */
  private followCapacity(): void {
    const { capacities } = this;
    const { capacity, field } = this.equation;
    if (!capacities) return;
    const hasDrifted = capacities.some(
      (old, cell) => Math.max(old / capacity[cell], capacity[cell] / old) > 2,
    );
    if (!field.mesh.comm.max(Number(hasDrifted))) return;
    capacities.set(capacity);
    this.rates = { present: 0, assembled: 0 };
  }

  /** Returns whether the matrix was replaced. */
  private followDrift(correction: DefectCorrection): boolean {
    const { equation, rates } = this;
    if (this.checkedVersion === equation.matrixVersion) return false;
    // A flow may turn between steps and leave the diagonal as it was.
    const mayHaveTurned =
      this.checkedVersion < 0 && !equation.shape.isSymmetric && equation.dependence.variesInTime;
    this.checkedVersion = equation.matrixVersion;
    return equation.withMatrix(rates.present, (matrix) => {
      if (!mayHaveTurned && correction.departure(matrix) <= LARGEST_DRIFT) return false;
      rates.assembled = rates.present;
      correction.setMatrix(matrix);
      return true;
    });
  }

  private newCorrection(): DefectCorrection {
    const { equation, regime, options } = this;
    const choice = choose(
      { isSymmetric: equation.shape.isSymmetric, isDefinite: true, isDominant: regime.isDominant },
      options,
    );
    return new DefectCorrection(
      equation.field.mesh.sparsity,
      regime.isSingle ? SINGLE : DOUBLE,
      choice,
      { shape: equation.shape, isExact: equation.isMatrixExact, isLimited: equation.isLimited },
    );
  }
}
