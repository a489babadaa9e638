import { collectingAllocations, release } from '../kernels/arena.js';
import { SINGLE, type Precision } from '../kernels/kernels.js';
import { Doing, during } from '../support/accounts.js';
import type { SolverState } from '../support/archive.js';
import { Defect, type System } from './defect.js';
import { Jacobian } from './jacobian.js';
import { SparseMatrix } from './matrices/sparse-matrix.js';
import { createInnerSolver, type PreparedSolver } from './methods.js';
import type { Choice } from './names.js';
import { SearchSpace } from './search-space.js';
import type { Effort, Limits, Outcome, StopReason } from './solver.js';
import type { Coefficients, Shape, Sparsity } from './sparsity.js';

/** An inner solve aims this far below the target, so that the next step may need none. */
const MARGIN = 0.3;
const INNER_TOLERANCES = { first: 0.1, tightest: 1e-5 };
/**
 * An inner solve stops at `share` times the matrix's mismatch with the true operator. Multigrid
 * loses nothing by a restart, so it stops sooner and leaves more to the passes.
 */
const STOPPING = {
  multigrid: { share: 2, loosest: 0.7 },
  other: { share: 0.5, loosest: 0.3 },
  unsymmetric: { share: 0.5, loosest: 0.1 },
};
/** Passes in a row without gain, after which the solve has stagnated. Limiters settle by fits and starts. */
const PATIENCE = { smooth: 30, limited: 300 };
/**
 * A convection scheme may answer a change three times as strongly as its upwind matrix does, and
 * limited diffusion nine times. Each pass that does harm therefore shortens the later corrections, by this factor and down to this.
 */
const DAMPING = { factor: 0.6, least: 0.3, leastOfDiffusion: 0.1 };
/** An inner solve that ends in one of these ways has still made progress. */
const USEFUL: readonly StopReason[] = ['converged', 'iteration limit', 'stagnation'];
/** A limiter's tight tolerance serves the field's bounds, so it stops following a change that has faded to this share. */
const FADED = 1e-2;
const SHORTEST_STEP = 2 ** -20;

/** Hears of each iteration. During an inner solve the unknowns may hold a trial. */
export type Observer = (effort: Effort, isTrial?: boolean) => void;

/** How a system stands to the matrix that it is solved with. */
export interface Likeness {
  readonly shape: Shape;
  /** Whether the matrix is the whole Jacobian, so that one inner solve may do. */
  readonly isExact: boolean;
  /** Whether limiters switch parts of the system on and off, unknown to the matrix. */
  readonly isLimited?: boolean;
}

/**
 * Solves a system given a matrix close to its Jacobian, one that may lack terms (the non-orthogonal
 * flux) and digits. Each pass cancels what it can of the residual with earlier corrections, of this
 * solve and those before it, and leaves the rest to a linear solver on the matrix.
 */
export class DefectCorrection {
  private readonly A: SparseMatrix;
  private readonly inner: PreparedSolver;
  private readonly defect: Defect;
  private readonly space: SearchSpace;
  /** The share of a residual that rounding alone may leave after a fit. */
  private readonly noise: number;
  private readonly stopping: typeof STOPPING.other;
  private innerTolerance = INNER_TOLERANCES.first;
  /** The last step's storage term over its first residual. */
  private storageShare = 1;
  /** A bound on the error of the inflow, while it is implied rather than evaluated. */
  private drift = 0;
  private damping = 1;
  /** The largest storage term of any step. */
  private topStorage = 0;

  constructor(
    sparsity: Sparsity,
    precision: Precision,
    private readonly choice: Choice,
    private readonly likeness: Likeness,
  ) {
    const A = (this.A = new SparseMatrix(sparsity, likeness.shape, precision));
    this.inner = createInnerSolver(A, choice);
    const kind = choice.preconditioner === 'multigrid' ? 'multigrid' : 'other';
    this.stopping = STOPPING[likeness.shape.isSymmetric ? kind : 'unsymmetric'];
    this.defect = new Defect(A);
    this.space = new SearchSpace(A);
    this.noise = precision === SINGLE ? 3e-5 : 1e-10;
  }

  /** Collective. */
  setMatrix(coefficients: Coefficients): void {
    during(Doing.assembly, () => this.defect.follow(() => this.A.assign(coefficients)));
    this.inner.update();
    this.space.clear();
  }

  /** Adds `rate` times `capacity` to the diagonal, and keeps the earlier corrections. Collective. */
  shiftMatrix(rate: number, capacity: Float64Array): void {
    const { A } = this;
    const shift = A.newVector();
    A.kernels.toScaled(shift, rate, A.scales, capacity, A.rows);
    A.kernels.multiplyAndDot(shift, A.scales, shift, A.rows);
    A.kernels.combine(A.diagonal, 1, A.diagonal, 1, shift, A.rows);
    this.inner.update();
    this.space.shift(shift);
    release(shift);
  }

  /** The largest share by which a diagonal entry of `coefficients` differs from the matrix's. */
  departure({ diagonal }: Coefficients): number {
    const { A } = this;
    let largest = 0;
    for (let i = 0; i < A.rows; i++) {
      largest = Math.max(largest, Math.abs((diagonal[i] * A.scales[i] ** 2) / A.diagonal[i] - 1));
    }
    return A.comm.max(largest);
  }

  /** Ends a time step that stands. */
  carryOver(rate: number, tolerance: number): void {
    this.defect.carryOver(rate, tolerance);
    this.topStorage = Math.max(this.topStorage, this.defect.storage);
  }

  persist(solverState: SolverState): void {
    const { innerTolerance, storageShare, drift } = this;
    Object.assign(this, solverState.value('correction', { innerTolerance, storageShare, drift }));
    this.topStorage = solverState.value('topStorage', this.topStorage);
    for (const part of [this.A, this.defect, this.space]) part.persist(solverState);
    this.inner.persist?.(solverState);
    this.inner.update();
  }

  /**
   * Improves the unknowns in place, until the residual is within the tolerance of the storage term
   * or, without one, of the first residual. `observe` hears of each iteration. Collective.
   */
  solve(system: System, limits: Limits, observe?: Observer): Outcome {
    const [jacobian, arrays] = collectingAllocations(() => this.jacobianOf(system));
    try {
      return this.iterate(system, jacobian, limits, observe);
    } finally {
      release(...arrays);
    }
  }

  private iterate(
    system: System,
    jacobian: Jacobian | undefined,
    limits: Limits,
    observe?: Observer,
  ): Outcome {
    const { defect } = this;
    const { tolerance, maxIterations, isHalted } = limits;
    defect.measure(system);
    let first = defect.norm;
    let iterations = 0;
    let best = first;
    let fruitless = 0;
    let passes = 0;
    const least = this.likeness.isLimited ? FADED * this.topStorage : 0;
    const targetFor = (storage: number): number =>
      Math.max(tolerance * (system.storage ? Math.max(storage, least) : first), defect.rounding);
    const effort = (): Effort => ({
      iterations,
      residual: defect.norm && (tolerance * defect.norm) / targetFor(defect.storage),
    });
    const stop = (reason: StopReason): Outcome => ({ reason, ...effort() });

    this.space.beginSolution();
    this.damping = 1;
    while (!(defect.norm <= targetFor(defect.storage) && Number.isFinite(defect.rounding))) {
      // The noise or the range of an inflow in single precision may be what holds the solve up.
      if ((fruitless > 0 || !Number.isFinite(defect.norm)) && system.widen?.()) {
        this.space.clear();
        defect.measure(system);
        continue;
      }
      if (!Number.isFinite(defect.norm + defect.rounding)) return stop('not finite');
      if (iterations >= maxIterations || isHalted?.()) return stop('iteration limit');
      if (fruitless > PATIENCE[this.likeness.isLimited ? 'limited' : 'smooth']) {
        if (defect.norm < 100 * defect.rounding) break;
        return stop('stagnation');
      }

      if (system.relinearise?.()) {
        // A new matrix weighs the residual anew.
        const stale = defect.norm;
        defect.measure(system);
        [first, best] = [first, best].map((norm) => (norm * defect.norm) / stale);
      }

      // Before a step's first pass its storage term is still to come, but the last step's is a guide.
      const target = targetFor(passes++ === 0 ? this.storageShare * first : defect.storage);
      const before = effort();
      const follow = (inner: Effort): void =>
        observe?.(
          {
            iterations: before.iterations + inner.iterations,
            residual: before.residual * inner.residual,
          },
          true,
        );
      const allowance = { maxIterations: maxIterations - iterations, isHalted };
      if (jacobian?.suitsDescent) {
        const share = Math.max((0.9 * target) / defect.norm, this.noise);
        iterations += jacobian.improve({
          ...allowance,
          tolerance: share,
          observe: follow,
        }).iterations;
      } else {
        const isWhole = this.likeness.isExact && observe;
        const inner = this.correct(system, target, {
          ...allowance,
          observe: isWhole ? follow : undefined,
        });
        iterations += inner.iterations;
        if (!USEFUL.includes(inner.reason)) return stop(inner.reason);
      }
      this.storageShare = defect.storage / first;
      fruitless = defect.norm < 0.99 * best ? 0 : fruitless + 1;
      best = Math.min(best, defect.norm);
      observe?.(effort());
    }
    return stop('converged');
  }

  /** A cycle of multigrid costs as much as the true operator, which then pays in every iteration. */
  private jacobianOf(system: System): Jacobian | undefined {
    const { method, preconditioner } = this.choice;
    const M = method === 'cg' && preconditioner === 'multigrid' && this.inner.preconditioner;
    if (
      !M ||
      this.likeness.isExact ||
      this.likeness.isLimited ||
      system.storage ||
      system.relinearise
    )
      return undefined;
    return new Jacobian(this.A, M, system, this.defect);
  }

  /** One pass. Returns how its inner solve went. */
  private correct(system: System, target: number, limits: Omit<Limits, 'tolerance'>): Outcome {
    const { A, space, defect } = this;
    const { kernels, rows } = A;
    const { unit, norm: before } = defect;
    const { direction, image, length } = space.fit(defect.values, unit);
    const remainder = unit * length;

    // What is left of a very good fit is rounding noise, which only the true residual can show.
    const needsInner = remainder > Math.max(target, this.noise * before);
    let inner: Outcome = { reason: 'converged', iterations: 0, residual: 1 };
    if (needsInner) {
      const aim = this.likeness.isExact && !system.storage ? 0.9 * target : MARGIN * target;
      const tolerance = Math.max(
        aim / remainder,
        this.likeness.isExact ? this.noise : this.innerTolerance,
      );
      inner = this.inner.solve(direction, image, { ...limits, tolerance });
      if (this.damping < 1) kernels.combine(direction, this.damping, direction, 0, direction, rows);
      space.extendStep();
    }
    space.addStep(system.unknowns, unit);
    system.changed();

    // A fit alone leaves a known residual, for as long as rounding has not blurred it.
    this.drift += this.noise * before;
    const isLinear = !system.relinearise && !this.likeness.isLimited;
    const isKnown = !needsInner && isLinear && this.drift < 0.1 * target;
    if (isKnown) defect.imply(system, image, length);
    else {
      this.drift = 0;
      defect.measure(system);
    }
    if (system.relinearise && this.retreat(system, unit, before)) return inner;

    if (needsInner) {
      kernels.combine(image, 1, image, -defect.unit / unit, defect.values, rows);
      space.accept(unit);
      this.adaptInnerTolerance(inner.residual, defect.norm / remainder);
    }
    // Pairs that promise much and give little have drifted from the operator.
    const gain = before - defect.norm;
    const isSmooth = this.likeness.shape.isSymmetric && !this.likeness.isLimited;
    const due = isSmooth || !needsInner ? 0.5 * (before - remainder) : 0;
    if (gain < due || (gain <= 0 && !needsInner)) space.clear();
    const least = this.likeness.shape.isSymmetric ? DAMPING.leastOfDiffusion : DAMPING.least;
    if (gain < 0 && !isSmooth) this.damping = Math.max(least, DAMPING.factor * this.damping);
    return inner;
  }

  /** Halves the last change until it does no great harm. Returns whether it had to. */
  private retreat(system: System, unit: number, before: number): boolean {
    const { defect } = this;
    let share = 1;
    while (!(defect.norm < 2 * before) && share > SHORTEST_STEP) {
      share /= 2;
      this.space.addStep(system.unknowns, -share * unit);
      system.changed();
      defect.measure(system);
    }
    if (share < 1) this.space.clear();
    return share < 1;
  }

  private adaptInnerTolerance(promised: number, achieved: number): void {
    const { share, loosest } = this.stopping;
    const mismatch = Math.sqrt(Math.max(0, achieved ** 2 - promised ** 2));
    const floor = Math.max(INNER_TOLERANCES.tightest, this.innerTolerance / 10);
    this.innerTolerance = Math.min(loosest, Math.max(floor, share * mismatch));
  }
}
