// The kernels and exchanges that are timed.
// Revisions are matched by name, so a workload that comes to do other work needs a new name.
import type { Equation } from '../../src/fv/equation.js';
import { allocate } from '../../src/kernels/arena.js';
import { DOUBLE, SINGLE, type Precision } from '../../src/kernels/kernels.js';
import { SparseMatrix } from '../../src/linear/matrices/sparse-matrix.js';
import type { PreconditionerName } from '../../src/linear/names.js';
import { createPreconditioner } from '../../src/linear/preconditioners/table.js';
import { SYMMETRIC } from '../../src/linear/sparsity.js';
import type { Communicator } from '../../src/parallel/communicator.js';
import { steadyEquation, sphereSubdomain } from '../support/sphere-equation.js';

/** Sets up, and returns the work to time. Both are collective. */
type Workload = (comm: Communicator) => () => void;

/** 19,208 cells: quick to set up, and small enough that other programs' traffic matters little. */
const SPHERE_CELLS = 14;
const HALO_ITEMS = 2000;

let equation: Equation | undefined;

function sphereEquation(comm: Communicator): Equation {
  return (equation ??= steadyEquation(sphereSubdomain(comm, SPHERE_CELLS)));
}

function sphereMatrix(comm: Communicator, precision: Precision): SparseMatrix {
  const equation = sphereEquation(comm);
  const A = new SparseMatrix(equation.field.mesh.sparsity, SYMMETRIC, precision);
  equation.withMatrix(0, (coefficients) => A.assign(coefficients));
  return A;
}

const product =
  (precision: Precision): Workload =>
  (comm) => {
    const A = sphereMatrix(comm, precision);
    const [out, x] = [A.newVector(), A.newVector().fill(1)];
    return () => A.apply(out, x);
  };

const preconditioner =
  (name: PreconditionerName): Workload =>
  (comm) => {
    const A = sphereMatrix(comm, SINGLE);
    const M = createPreconditioner(name, A, false);
    const [z, r] = [A.newVector(), A.newVector().fill(1)];
    M.update();
    return () => M.apply(z, r);
  };

const gradientAndFlux: Workload = (comm) => {
  const equation = sphereEquation(comm);
  return () => {
    equation.field.changed();
    equation.residual();
  };
};

/** Those of one iteration of conjugate gradients. */
const vectorKernels: Workload = (comm) => {
  const A = sphereMatrix(comm, DOUBLE);
  const [x, r, p, Ap] = [1, 2, 3, 4].map((value) => A.newVector().fill(value));
  return () => {
    A.dot(r, p);
    A.kernels.combine(p, 1, r, 0.5, p, A.rows);
    A.descend(x, r, 1e-9, p, Ap);
  };
};

/** One alone would be lost in the cost of keeping the ranks in step. */
const hundredOf = (work: () => void) => (): void => {
  for (let k = 0; k < 100; k++) work();
};

const haloExchange: Workload = (comm) => {
  const send = Int32Array.from({ length: HALO_ITEMS }, (_, k) => k);
  const halo = comm.connect([{ rank: 1 - comm.rank, send, receiveCount: HALO_ITEMS }]);
  const [owned, received] = [1, 0].map((value) => allocate(Float64Array, HALO_ITEMS).fill(value));
  return hundredOf(() => {
    halo.begin(owned);
    halo.end(received);
  });
};

/** By the number of threads, then by name. */
export const workloads: Record<number, Record<string, Workload>> = {
  1: {
    'sparse product, double': product(DOUBLE),
    'sparse product, single': product(SINGLE),
    'triangular sweeps': preconditioner('incompleteCholesky'),
    'multigrid cycle': preconditioner('multigrid'),
    'gradient and flux': gradientAndFlux,
    'vector kernels': vectorKernels,
  },
  2: {
    '100 halo exchanges': haloExchange,
    '100 reductions': (comm) => hundredOf(() => comm.sum(1)),
  },
};
