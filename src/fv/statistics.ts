import { allocate, release } from '../kernels/arena.js';
import type { Subdomain } from '../mesh/subdomain.js';
import type { ScalarField } from './field.js';
import type { Property } from './property.js';

/** Means are weighted by cell volume. */
export interface Statistics {
  readonly min: number;
  readonly max: number;
  readonly mean: number;
  /** The root of the mean square. */
  readonly l2: number;
}

/** Collective. */
export function statisticsOf(mesh: Subdomain, values: Float64Array): Statistics {
  const { comm, volumes } = mesh;
  let min = Infinity;
  let max = -Infinity;
  const integrals = new Float64Array(3);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    min = Math.min(min, values[cell]);
    max = Math.max(max, values[cell]);
    integrals[0] += volumes[cell];
    integrals[1] += volumes[cell] * values[cell];
    integrals[2] += volumes[cell] * values[cell] ** 2;
  }
  comm.sumEach(integrals);
  const [volume, sum, squares] = integrals;
  return {
    min: comm.min(min),
    max: comm.max(max),
    mean: sum / volume,
    l2: Math.sqrt(squares / volume),
  };
}

/** The statistics of a field less an exact solution at the cell centres. Collective. */
export function errorAgainst(field: ScalarField, exact: Property, time: number): Statistics {
  const { mesh, owned } = field;
  const errors = allocate(Float64Array, mesh.cellCount);
  exact.fill(errors, mesh.centres, time, 0, mesh.cellCount);
  for (let cell = 0; cell < mesh.cellCount; cell++) errors[cell] = owned[cell] - errors[cell];
  const statistics = statisticsOf(mesh, errors);
  release(errors);
  return statistics;
}
