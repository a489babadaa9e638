// The steady sphere's equation on a team of workers, for benchmarks that need its matrix.
import { fixedValue } from '../../src/fv/boundary-conditions.js';
import type { Equation } from '../../src/fv/equation.js';
import { ScalarField } from '../../src/fv/fields/scalar-field.js';
import * as fvm from '../../src/fv/fvm.js';
import { property } from '../../src/fv/property.js';
import { distributeBlocks } from '../../src/mesh/distribute.js';
import { countSphereCells, sphereBlocks } from '../../src/mesh/generators/sphere.js';
import { Subdomain } from '../../src/mesh/subdomain.js';
import type { Communicator } from '../../src/parallel/communicator.js';
import { runTeam } from '../../src/parallel/team.js';
import { InputError } from '../../src/support/errors.js';

import { steadyProblem } from '../sphere/sphere-problem.js';
import type { SphereOptions } from './command.js';

/** Runs a rank program whose input is the number of cells along an edge of the sphere's blocks. */
export function runOnSphere<Result>(
  program: URL,
  { cells, threads }: SphereOptions,
): Promise<Result[]> {
  if (threads > countSphereCells({ radius: 1, cells }))
    throw new InputError('Give no more threads than there are cells.');
  return runTeam<number, Result>(program, cells, { size: threads });
}

/** This rank's share of it, as METIS divides it. Collective. */
export function sphereSubdomain(comm: Communicator, cells: number): Subdomain {
  const { piece, notice } = distributeBlocks(comm, sphereBlocks({ radius: 1, cells }), 'metis');
  if (notice && comm.rank === 0) console.error(notice);
  return new Subdomain(piece);
}

/** At a field of zeros, so that its inflow is the right-hand side. Collective. */
export function steadyEquation(mesh: Subdomain): Equation {
  const [conductivity, surface, source] = [1, steadyProblem.surface, steadyProblem.source].map(
    (value) => property(value, []),
  );
  const T = new ScalarField('T', mesh, [fixedValue(surface)]);
  const diffusion = fvm.laplacian({ diffusivity: [conductivity], key: [] }, T, {
    gradient: 'leastSquares',
    correction: 'overRelaxed',
  });
  const equation = fvm.steady(T).minus(diffusion).equals(fvm.source(source, T));
  equation.update(0);
  return equation;
}
