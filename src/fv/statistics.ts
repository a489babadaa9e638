import { allocate, release } from '../kernels/arena.js';
import type { Subdomain } from '../mesh/subdomain.js';
import type { ScalarField } from './fields/scalar-field.js';
import type { Property } from './property.js';

/** Means are weighted by cell volume. */
export interface Statistics {
  readonly min: number;
  readonly max: number;
  readonly mean: number;
  readonly standardDeviation: number;
  /** The root of the mean square. */
  readonly l2: number;
}

export interface ErrorStatistics extends Statistics {
  /** The cells in each of 20 equal bins that span the mean ± 3 standard deviations. */
  readonly histogram: { readonly from: number; readonly to: number; readonly counts: number[] };
}

const BINS = 20;

/** Collective. */
export function statisticsOf(mesh: Subdomain, values: Float64Array): Statistics {
  const { comm, volumes, cellCount } = mesh;
  let min = Infinity;
  let max = -Infinity;
  let volume = 0;
  let integral = 0;
  for (let cell = 0; cell < cellCount; cell++) {
    min = Math.min(min, values[cell]);
    max = Math.max(max, values[cell]);
    volume += volumes[cell];
    integral += volumes[cell] * values[cell];
  }
  volume = comm.sum(volume);
  const mean = comm.sum(integral) / volume;
  let squares = 0;
  for (let cell = 0; cell < cellCount; cell++)
    squares += volumes[cell] * (values[cell] - mean) ** 2;
  const standardDeviation = Math.sqrt(comm.sum(squares) / volume);
  const l2 = Math.hypot(mean, standardDeviation);
  return { min: comm.min(min), max: comm.max(max), mean, standardDeviation, l2 };
}

/** The statistics of a field less an exact solution at the cell centres. Collective. */
export function errorAgainst(field: ScalarField, exact: Property, time: number): ErrorStatistics {
  const { mesh, owned } = field;
  const sites = field.cellSites(time);
  const errors = allocate(Float64Array, mesh.cellCount);
  for (let cell = 0; cell < errors.length; cell++)
    errors[cell] = owned[cell] - exact.at(sites, cell, NaN);
  const statistics = statisticsOf(mesh, errors);

  const { mean, standardDeviation } = statistics;
  const counts = new Float64Array(BINS);
  for (const error of errors) {
    const bin = Math.floor(BINS * (0.5 + ((error - mean) / (6 * standardDeviation) || 0)));
    if (bin >= 0 && bin < BINS) counts[bin]++;
  }
  mesh.comm.sumEach(counts);
  release(errors);
  const [from, to] = [mean - 3 * standardDeviation, mean + 3 * standardDeviation];
  return { ...statistics, histogram: { from, to, counts: [...counts] } };
}
