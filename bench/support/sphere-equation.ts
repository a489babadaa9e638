// The steady sphere's equation on a team of workers, for benchmarks that need its matrix.
import { fixedValue } from '../../src/fv/boundary-conditions.js';
import type { Equation } from '../../src/fv/equation.js';
import { ScalarField } from '../../src/fv/fields/scalar-field.js';
import * as fvm from '../../src/fv/fvm.js';
import { property } from '../../src/fv/property.js';
import { decompose, type Decomposition } from '../../src/mesh/decomposition.js';
import { generateMesh } from '../../src/mesh/generators/generate.js';
import type { Subdomain } from '../../src/mesh/subdomain.js';
import { runTeam } from '../../src/parallel/team.js';
import { InputError } from '../../src/support/errors.js';
import type { SphereOptions } from './command.js';
import { steadyProblem } from '../sphere/sphere-problem.js';

/** Runs a rank program whose input is the sphere's decomposition by METIS. */
export function runOnSphere<Result>(
  program: URL,
  { cells, threads }: SphereOptions,
): Promise<Result[]> {
  const mesh = generateMesh({ sphere: { radius: 1, cells } });
  if (threads > mesh.cellCount) throw new InputError('Give no more threads than there are cells.');
  const decomposition = decompose(mesh, threads, 'metis');
  if (decomposition.notice) console.error(decomposition.notice);
  return runTeam<Decomposition, Result>(program, decomposition, { size: threads });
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
