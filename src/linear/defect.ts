import { allocate } from '../kernels/arena.js';
import type { Vector } from '../kernels/kernels.js';
import type { SolverState } from '../support/archive.js';
import type { Matrix } from './matrices/matrix.js';

/** Equations inflow(x) = rate capacity (x − old value), or inflow(x) = 0, in double precision. */
export interface System {
  readonly unknowns: Float64Array;
  readonly storage?: { rate: number; capacity: Float64Array; oldValue: Float64Array };
  /** Called after each change to the unknowns. */
  changed(): void;
  /** At the present unknowns. Collective. */
  residual(): Float64Array;
  /** Gives the array that `inflow` returns, for a caller who knows its present value to fill. */
  assumeResidual(): Float64Array;
  /** Hears this rank's sum of the inflow that `residual` has just given. */
  noteSum?(sum: number): void;
  /** Has the inflow worked out in double precision from now on. Says whether it was not. */
  widen?(): boolean;
  /** Given if the Jacobian changes. Renews the matrix if it has to, and says whether it did. */
  readonly relinearise?: () => boolean;
}

/** The share of the debt that a step leaves for later ones. */
const DEFERRED = 0.75;
/** The most that is deferred, in tolerances. */
const LARGEST_DEBT = 3;
/** A field that decays to zero is left alone from here on, before its scaling overflows. */
const NEGLIGIBLE = 1e-200;

/**
 * A system's residual in the matrix's scaling and precision: `values` times `unit`.
 *
 * What a time step leaves of its residual is heat unaccounted for, and would add up over a run.
 * It is kept as a debt that the next steps repay as a source. They repay it by instalments, since
 * much of it is noise that cancels by itself and would be costly to resolve.
 */
export class Defect {
  readonly values: Vector;
  /** Keeps `values` well inside the range of single precision. */
  unit = 1;
  norm = 0;
  /** The norm of the storage term. */
  storage = 0;
  /** The least norm that the digits of the unknowns allow. */
  rounding = 0;
  private readonly squares = allocate(Float64Array, 3);
  /** The debt is `debt` times `owed.unit` over `owed.rate`; `owed.norm` bounds it alike. */
  private readonly debt: Vector;
  /** Unless it is NaN, `debt` has yet to become this share of itself plus `values`. */
  private kept = NaN;
  private owed = { unit: 0, rate: 1, norm: 0, deferred: 0 };

  constructor(private readonly A: Matrix) {
    this.values = A.newVector();
    this.debt = A.newVector();
  }

  /** Collective. */
  measure(system: System): void {
    const inflow = system.residual();
    const length = this.scale(system, inflow);
    if (length > 0 && length < Infinity && (length < 1e-5 || length > 1e5)) {
      this.unit *= length;
      this.scale(system, inflow);
    }
  }

  /** Takes `known`, of this `length`, for the defect, and tells the system the inflow that would give it. Collective. */
  imply(system: System, known: Vector, length: number): void {
    const { A, debt, unit } = this;
    const { unknowns, storage } = system;
    if (!storage) return this.measure(system);
    const { rate, capacity, oldValue } = storage;
    const inflow = system.assumeResidual();
    const repaid = this.instalment(rate);
    A.kernels.impliedInflow(
      inflow,
      this.values,
      this.squares,
      unit,
      known,
      repaid,
      debt,
      A.scales,
      unknowns,
      rate,
      capacity,
      oldValue,
      A.rows,
    );
    this.sumSquares();
    this.norm = unit * length;
  }

  /** Ends a time step: what is left of the residual joins what is left of the debt. */
  carryOver(rate: number, tolerance: number): void {
    const { owed, unit } = this;
    this.settleDebt();
    const kept = (owed.deferred * rate) / owed.rate;
    this.kept = (kept * owed.unit) / unit;
    const norm = kept * owed.norm + this.norm;
    const affordable = norm > 0 ? (LARGEST_DEBT * tolerance * this.storage) / norm : 0;
    this.owed = { unit, rate, norm, deferred: Math.min(DEFERRED, affordable) };
  }

  /** Keeps the debt's meaning across `rescale`, which changes the matrix's scales. */
  follow(rescale: () => void): void {
    const { debt } = this;
    const { scales } = this.A;
    this.settleDebt();
    if (this.owed.norm === 0) return rescale();
    const unscaled = Float64Array.from(debt, (value, i) => value / scales[i]);
    rescale();
    for (let i = 0; i < debt.length; i++) debt[i] = unscaled[i] * scales[i];
  }

  persist(solverState: SolverState): void {
    const { unit, owed } = this;
    Object.assign(this, solverState.value('defect', { unit, owed }));
    this.settleDebt();
    solverState.arrays(this.debt);
  }

  /** The next measurement would do this on its way, and with the same bits. */
  private settleDebt(): void {
    const { A, debt, kept, values } = this;
    if (!Number.isNaN(kept)) A.kernels.keepAndAdd(debt, kept, values, A.rows);
    this.kept = NaN;
  }

  /** The multiple of `debt` that a step at this rate takes as a source. */
  private instalment(rate: number): number {
    const { owed } = this;
    return ((1 - owed.deferred) * owed.unit * rate) / owed.rate;
  }

  /** Returns the length of `values`. */
  private scale({ unknowns, storage, noteSum }: System, inflow: Float64Array): number {
    const { A, values, squares, debt, unit } = this;
    const { rate = 0, capacity, oldValue } = storage ?? {};
    const repaid = this.instalment(rate) / unit;
    const sum = A.kernels.scaledResidual(
      values,
      squares,
      1 / unit,
      A.scales,
      inflow,
      unknowns,
      rate,
      capacity,
      oldValue,
      repaid,
      debt,
      this.kept,
      A.rows,
    );
    this.kept = NaN;
    noteSum?.(sum);
    this.sumSquares();
    return this.norm / unit;
  }

  private sumSquares(): void {
    const { A, squares, unit } = this;
    A.comm.sumEach(squares);
    this.norm = unit * Math.sqrt(squares[0]);
    this.storage = unit * Math.sqrt(squares[1]);
    this.rounding = 4 * Number.EPSILON * unit * Math.sqrt(squares[2]) + NEGLIGIBLE;
  }
}
