// Methods that repeat x += ω M (b − A x). Those that split A sweep each rank's own block, and see
// the other ranks' values of the sweep before.
import { clear, copy, type Vector } from '../kernels/kernels.js';
import type { Matrix } from './matrices/matrix.js';
import { Monitor } from './monitor.js';
import type { Solver } from './solver.js';

const DEFAULT_OVER_RELAXATION = 1.5;

interface Approximation {
  apply(z: Vector, r: Vector): void;
}

export interface SplittingMethod {
  readonly solve: Solver;
  /** Follows a change in the matrix's entries. */
  update(): void;
}

export function richardson(A: Matrix, M: Approximation, omega = 1): Solver {
  const r = A.newVector();
  const z = A.newVector();
  return (x, b, limits) => {
    const monitor = new Monitor(limits);
    clear(x);
    copy(r, b);
    while (monitor.continues(A.norm(r))) {
      M.apply(z, r);
      A.kernels.combine(x, 1, x, omega, z, A.rows);
      A.residual(r, b, x);
    }
    return monitor.outcome();
  };
}

export function dampedJacobi(A: Matrix, omega = 1): SplittingMethod {
  const { update, solveDiagonal } = A.split({ kind: 'diagonal' });
  return { update, solve: richardson(A, { apply: solveDiagonal }, omega) };
}

/** M = (D/ω + L)⁻¹, which is Gauss-Seidel at ω = 1. */
export function overRelaxation(A: Matrix, omega = DEFAULT_OVER_RELAXATION): SplittingMethod {
  const { update, solveLower } = A.split({
    kind: 'diagonal',
    weight: omega,
    guardsCuts: omega > 1,
  });
  return { update, solve: richardson(A, { apply: solveLower }) };
}

/** A forward and a backward sweep, which together make M = (2 − ω) (P + U)⁻¹ P (P + L)⁻¹. */
export function symmetricOverRelaxation(A: Matrix, omega = 1): SplittingMethod {
  const { update, solveBoth } = A.split({ kind: 'diagonal', weight: omega, guardsCuts: omega > 1 });
  return { update, solve: richardson(A, { apply: solveBoth }, 2 - omega) };
}
