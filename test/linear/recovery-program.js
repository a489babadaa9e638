// Gives one solver sound systems and spoilt ones in turn.
import { DOUBLE, SINGLE } from '#src/kernels/kernels';
import { createMatrix } from '#src/linear/matrices/create';
import { createSolver } from '#src/linear/methods';
import { newCoefficients } from '#src/linear/sparsity';
import { subdomainOf } from '../support/pieces.js';

const LIMITS = { tolerance: 1e-4, maxIterations: 500 };

/** Convection and diffusion with a sink, for each unknown of a block. */
function soundCoefficients({ sparsity, globalCell, centres }, shape) {
  const { blockSize, isSymmetric } = shape;
  const coefficients = newCoefficients(sparsity, shape);
  const setBlock = (blocks, k, value) => {
    for (let i = 0; i < blockSize; i++) blocks[(k * blockSize + i) * blockSize + i] = value;
  };
  for (let i = 0; i < sparsity.rows; i++)
    setBlock(coefficients.diagonal, i, 6.5 + 0.1 * Math.sin(globalCell[i]));
  sparsity.first.forEach((i, k) => {
    const wind = isSymmetric ? 0 : centres[3 * sparsity.second[k]] - centres[3 * i];
    setBlock(coefficients.upper, k, -1 + wind);
    setBlock(coefficients.lower, k, -1 - wind);
  });
  return coefficients;
}

function solveInTurn(mesh, { shape, choice, isSingle }, faults) {
  const A = createMatrix(mesh.sparsity, shape, isSingle ? SINGLE : DOUBLE);
  const solver = createSolver(A, choice);
  const [x, b, r] = [A.newVector(), A.newVector(), A.newVector()];
  return faults.map((fault) => {
    const coefficients = soundCoefficients(mesh, shape);
    b.set(b.map((_, i) => 1 + Math.cos(i * i)));
    const spoilt = { ...coefficients, b }[fault];
    if (spoilt && mesh.comm.rank === 0) spoilt.fill(NaN, 0, spoilt.length / 2);
    A.assign(coefficients);
    solver.update();
    const { reason, iterations } = solver.solve(x, b, LIMITS);
    if (fault) return { reason };
    A.residual(r, b, x);
    return { reason, iterations, residual: A.norm(r) / A.norm(b) };
  });
}

/** Each of `faults` names the array to spoil, or is null. Each trial gives an outcome for each. */
export default (comm, { whole, trials, faults }) => {
  const mesh = subdomainOf(comm, whole);
  return trials.map((trial) => solveInTurn(mesh, trial, faults));
};
