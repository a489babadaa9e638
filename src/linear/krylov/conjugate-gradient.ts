import { clear, copy } from '../../kernels/kernels.js';
import { Monitor } from '../monitor.js';
import type { Operator } from '../operator.js';
import type { Preconditioner, Solver } from '../solver.js';
import { faultInDescent } from './breakdown.js';

/** If making z conjugate leaves this share of its energy, rounding has parted r·p from r·z. */
const CANCELLED = 1e-4;

/** Conjugate gradients, for symmetric positive definite A and M. A variable M is allowed. */
export function conjugateGradient(A: Operator, M: Preconditioner): Solver {
  const { comm, kernels, rows } = A;
  const r = A.newVector();
  const p = A.newVector();
  const z = A.newVector();
  // With a fixed M, each of z and Ap is dead while the other lives, and one array serves both.
  const Ap = M.isVariable ? A.newVector() : z;
  const sums = new Float64Array(2);

  return (x, b, limits) => {
    const monitor = new Monitor(limits);
    clear(x);
    copy(r, b);
    let norm = A.norm(r);
    let rzOld = 0;
    let curvature = 0;
    while (monitor.continues(norm)) {
      const isFirst = monitor.iterations === 1;
      sums[0] = M.apply(isFirst ? p : z, r); // The first direction is z itself.
      sums[1] = M.isVariable && !isFirst ? kernels.dot(z, Ap, rows) : 0;
      comm.sumEach(sums);
      const rz = sums[0];
      // The two forms of β are equal for a fixed M. The first keeps p conjugate regardless.
      if (!isFirst)
        kernels.combine(p, M.isVariable ? -sums[1] / curvature : rz / rzOld, p, 1, z, rows);

      const removed = sums[1] && sums[1] ** 2 / curvature;
      curvature = comm.sum(A.apply(Ap, p));
      const fault = faultInDescent(rz, curvature);
      if (fault) return monitor.outcome(fault);
      const slope = curvature < CANCELLED * removed ? comm.sum(kernels.dot(r, p, rows)) : rz;
      norm = A.descend(x, r, slope / curvature, p, Ap);
      rzOld = rz;
    }
    return monitor.outcome();
  };
}
