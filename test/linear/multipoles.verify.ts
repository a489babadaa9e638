import { expect, test } from 'vitest';
import { multipole, MULTIPOLES, solverFor } from './finite-differences.js';

test.each(MULTIPOLES)(
  'Gauss-Seidel settles the $name to 1e-4 in $sweeps sweeps',
  ({ sign, sweeps }) => {
    const { A, charge } = multipole(sign);
    const solve = solverFor(A, { method: 'gaussSeidel' });
    const [phi, b, r] = [A.newVector(), A.newVector(), A.newVector()];
    b.set(charge);
    let taken = 0;
    for (let isMoving = true; isMoving; taken++) {
      A.residual(r, b, phi);
      const update = solve(r, { maxIterations: 1 }).x;
      A.kernels.combine(phi, 1, phi, 1, update, A.rows);
      isMoving = update.some((change) => Math.abs(change) >= 1e-4);
    }
    expect(Math.abs(taken / sweeps - 1)).toBeLessThan(0.01);
  },
);
