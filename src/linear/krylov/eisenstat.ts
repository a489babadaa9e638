import { borrow, release } from '../../kernels/arena.js';
import { clear, type Vector } from '../../kernels/kernels.js';
import { during, Doing } from '../../support/accounts.js';
import type { SparseMatrix } from '../matrices/sparse-matrix.js';
import { Monitor } from '../monitor.js';
import { LUMPING } from '../preconditioners/splittings.js';
import type { Solver, Limits, Outcome } from '../solver.js';
import { faultInDescent } from './breakdown.js';

/**
 * Conjugate gradients with incomplete Cholesky, in Eisenstat's (1981) form: the two sweeps also give
 * the product, which saves two fifths of the bytes. It follows y = (P + L)⁻¹ r in place of the residual r,
 * and stops on r·M⁻¹ r. So it suits a caller that measures the result itself.
 */
export function eisenstatCg(A: SparseMatrix): { solve: Solver; update(): void } {
  const steps = A.splitSteps({ kind: 'incomplete', lumping: LUMPING });
  const sweeping = <Result>(work: () => Result): Result => during(Doing.preconditioner, work);

  function iterate(
    x: Vector,
    b: Vector,
    limits: Limits,
    [y, p, t, rest]: readonly Vector[],
  ): Outcome {
    const monitor = new Monitor(limits);
    clear(x);
    let rz = sweeping(() => steps.start(y, b, rest));
    for (let beta = 1; monitor.continues(Math.sqrt(Math.abs(rz)));) {
      const curvature = during(Doing.product, () => steps.direct(t, rest, p, beta, y));
      const fault = faultInDescent(rz, curvature);
      if (fault) return monitor.outcome(fault);
      const alpha = rz / curvature;
      // If this iteration should meet the tolerance by gaining as much as the last, its second sweep is spared.
      const expected = Math.sqrt(beta * rz);
      if (beta < 1 && monitor.wouldStop(expected)) {
        A.kernels.combine(x, 1, x, alpha, t, A.rows);
        monitor.continues(expected);
        break;
      }
      const next = sweeping(() => steps.descend(x, y, alpha, t, rest));
      [beta, rz] = [next / rz, next];
    }
    return monitor.outcome();
  }

  const solve: Solver = (x, b, limits) => {
    // They live only this long, so that their memory can hold gradients in between.
    const vectors = [
      A.newVector(),
      A.newVector(),
      A.newVector(),
      borrow<Vector>(A.precision.Vector, A.rows),
    ];
    const outcome = iterate(x, b, limits, vectors);
    release(...vectors);
    return outcome;
  };
  return { solve, update: steps.update };
}
