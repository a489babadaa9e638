import { allocate } from '../kernels/arena.js';
import { copy, type Vector } from '../kernels/kernels.js';
import type { Defect, System } from './defect.js';
import { conjugateGradient } from './krylov/conjugate-gradient.js';
import type { Matrix } from './matrices/matrix.js';
import { Operator } from './operator.js';
import type { Limits, Outcome, Preconditioner, Solver } from './solver.js';

/** A probe is this many times as long as the defect, whose rounding it then leaves far behind. */
const REACH = 1e4;
/** On badly skewed cells the Jacobian is too far from symmetric. It then fails to gain this much. */
const TRIAL = { iterations: 30, residual: 1e-2 };

/**
 * The whole Jacobian of a steady, linear system, in the scaling of a matrix that only comes near
 * it. A product moves the unknowns along the vector, and measures how the defect changes.
 */
export class Jacobian extends Operator {
  /** Whether conjugate gradients have done well on it so far. */
  suitsDescent = true;
  /** The best unknowns so far, while the system's own are probing. */
  private readonly origin: Float64Array;
  private readonly change: Vector;
  /** The defect at the origin. */
  private remainder: Vector;
  private readonly solve: Solver;

  constructor(
    private readonly A: Matrix,
    M: Preconditioner,
    private readonly system: System,
    private readonly defect: Defect,
  ) {
    super(A.comm, A.rows, A.precision);
    this.origin = allocate(Float64Array, system.unknowns.length);
    this.change = this.newVector();
    this.remainder = defect.values;
    this.solve = conjugateGradient(this, M);
  }

  /** Improves the unknowns by conjugate gradients, and measures the defect again. Collective. */
  improve(limits: Limits): Outcome {
    const { system, origin, defect, change } = this;
    copy(origin, system.unknowns);
    this.remainder = defect.values;
    const maxIterations = Math.min(limits.maxIterations, TRIAL.iterations);
    const outcome = this.solve(change, defect.values, { ...limits, maxIterations });
    this.suitsDescent = outcome.reason === 'converged' || outcome.residual < TRIAL.residual;
    if (!(outcome.residual < 1)) this.move(origin, -defect.unit, change);
    copy(system.unknowns, origin);
    system.changed();
    defect.measure(system);
    return outcome;
  }

  apply(out: Vector, x: Vector): number {
    const { kernels, rows, system, defect } = this;
    const distance = (REACH * defect.norm) / (this.norm(x) || 1);
    copy(system.unknowns, this.origin);
    this.move(system.unknowns, distance, x);
    system.changed();
    kernels.toScaled(out, -1 / distance, this.A.scales, system.residual(), rows);
    kernels.combine(out, 1, out, defect.unit / distance, this.remainder, rows);
    return kernels.dot(out, x, rows);
  }

  /** Summed in single precision, the steps would leave a residual of rounding noise. */
  override descend(x: Vector, r: Vector, alpha: number, p: Vector, Ap: Vector): number {
    this.move(this.origin, alpha * this.defect.unit, p);
    this.remainder = r;
    return super.descend(x, r, alpha, p, Ap);
  }

  private move(unknowns: Float64Array, distance: number, direction: Vector): void {
    this.kernels.addFromScaled(unknowns, distance, this.A.scales, direction, this.rows);
  }
}
