// Each rank's part in the bandwidth benchmark.
import type { Equation } from '../../src/fv/equation.js';
import { DOUBLE, SINGLE, type Precision } from '../../src/kernels/kernels.js';
import { SparseMatrix } from '../../src/linear/matrices/sparse-matrix.js';
import { SYMMETRIC } from '../../src/linear/sparsity.js';
import type { Communicator } from '../../src/parallel/communicator.js';
import { medians } from '../../src/study/medians.js';
import { newTriad, timeTeam } from '../../src/study/triad.js';
import { steadyEquation, sphereSubdomain } from '../support/sphere-equation.js';
import type { Traffic } from './traffic.js';

/** One pass of each by the whole team. */
export type Contest = Record<'product' | 'triad', Traffic>;
export type Bandwidths = Record<'double' | 'single', Contest>;

const warmUps = 10;
const passes = 101;

export default function measureBandwidths(comm: Communicator, cells: number): Bandwidths {
  const equation = steadyEquation(sphereSubdomain(comm, cells));
  return { double: contest(equation, DOUBLE), single: contest(equation, SINGLE) };
}

function contest(equation: Equation, precision: Precision): Contest {
  const { comm, sparsity } = equation.field.mesh;
  const A = new SparseMatrix(sparsity, SYMMETRIC, precision);
  equation.withMatrix(0, (coefficients) => A.assign(coefficients));

  // Filled, since pages that were never written may all be one page of zeros, which stays in cache.
  const [x, out] = [A.newVector().fill(1), A.newVector()];
  const triad = newTriad(A.storedBytes, precision);

  // Taking turns, each meets the same load on the machine and pushes the other out of the cache.
  const times = Array.from({ length: warmUps + passes }, () => ({
    product: timeTeam(comm, () => A.apply(out, x)),
    triad: timeTeam(comm, triad.pass),
  }));
  const seconds = medians(times.slice(warmUps));
  return {
    product: {
      bytes: comm.sum(A.storedBytes + x.byteLength + out.byteLength),
      seconds: seconds.product,
    },
    triad: { bytes: comm.sum(triad.bytes), seconds: seconds.triad },
  };
}
