import { clear, type Vector } from '../../kernels/kernels.js';
import { Monitor, PROGRESS } from '../monitor.js';
import type { Operator } from '../operator.js';
import type { Solver } from '../solver.js';
import { Basis } from './basis.js';
import { isNoise } from './breakdown.js';
import { HessenbergProblem } from './hessenberg.js';

const DEFAULT_RESTART = 30;

/** Restarted GMRES on A M. The flexible form keeps each M v, and so allows a variable M. */
export function gmres(
  A: Operator,
  M: { apply(z: Vector, r: Vector): void },
  options: { isFlexible: boolean; restart?: number },
): Solver {
  const { kernels, rows } = A;
  const { isFlexible, restart = DEFAULT_RESTART } = options;
  const V = new Basis(A, restart + 1);
  const Z = new Basis(A, restart);
  const H = new HessenbergProblem(restart);
  const r = A.newVector();
  /** That of the newest direction, which is normalised only if it is used. */
  let length = 0;

  /** An Arnoldi step. Returns whether there is room, and a new direction, for another. */
  function extend(): boolean {
    const k = H.size;
    const z = Z.at(isFlexible ? k : 0);
    const w = V.at(k + 1);
    if (k > 0) kernels.combine(V.at(k), 1 / length, V.at(k), 0, V.at(k), rows);
    M.apply(z, V.at(k));
    A.apply(w, z);
    const column = V.orthogonalise(k + 1);
    length = column[k + 1];
    const scale = Math.hypot(...column);
    H.append(column, (pivot) => isNoise(A, pivot, scale));
    // With nothing left of w, the space holds the solution, if there is one.
    return !isNoise(A, length, scale) && H.size < restart;
  }

  function addCorrection(x: Vector): void {
    if (isFlexible) return Z.mix(x, x, H.solve());
    const z = Z.at(0);
    V.mix(r, undefined, H.solve());
    M.apply(z, r);
    kernels.combine(x, 1, x, 1, z, rows);
  }

  return (x, b, limits) => {
    const monitor = new Monitor(limits);
    clear(x);
    let norm = A.norm(b);
    for (let residual = b; monitor.continues(norm); residual = r) {
      kernels.combine(V.at(0), 1 / norm, residual, 0, residual, rows);
      H.reset(norm);
      // H only estimates the residual, so the verdict waits for the true one.
      while (extend() && !monitor.wouldStop(H.residual)) monitor.continues(H.residual);
      addCorrection(x);
      if (limits.isRough && monitor.wouldStop(H.residual)) {
        monitor.continues(H.residual);
        break;
      }
      A.residual(r, b, x);

      const before = norm;
      norm = A.norm(r);
      // The next cycle would start from the same residual, and do no better.
      if (norm > PROGRESS * before && !monitor.wouldStop(norm)) {
        monitor.record(norm);
        return monitor.outcome('stagnation');
      }
    }
    return monitor.outcome();
  };
}
