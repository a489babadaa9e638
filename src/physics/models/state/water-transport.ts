// The viscosity (Huber et al. 2009) and conductivity (Huber et al. 2012) of water and steam, without their
// rise near the critical point.

import type { TransportProperties } from './equation-of-state.js';

const CRITICAL = { temperature: 647.096, density: 322 };

/** unit √T / Σ dilute_i T^−i × exp(ρ Σ dense_ij (1/T − 1)^i (ρ − 1)^j), in reduced T and ρ. */
interface Correlation {
  readonly unit: number;
  readonly dilute: readonly number[];
  readonly dense: readonly (readonly number[])[];
}

const VISCOSITY: Correlation = {
  unit: 1e-4,
  dilute: [1.67752, 2.20462, 0.6366564, -0.241605],
  dense: [
    [0.520094, 0.222531, -0.281378, 0.161913, -0.0325372],
    [0.0850895, 0.999115, -0.906851, 0.257399],
    [-1.08374, 1.88797, -0.772479],
    [-0.289555, 1.26613, -0.489837, 0, 0.0698452, 0, -0.00435673],
    [0, 0, -0.25704, 0, 0, 0.00872102],
    [0, 0.120573, 0, 0, 0, 0, -0.000593264],
  ],
};

const CONDUCTIVITY: Correlation = {
  unit: 1e-3,
  dilute: [2.443221e-3, 1.323095e-2, 6.770357e-3, -3.454586e-3, 4.096266e-4],
  dense: [
    [1.60397357, -0.646013523, 0.111443906, 0.102997357, -0.0504123634, 0.00609859258],
    [2.33771842, -2.78843778, 1.53616167, -0.463045512, 0.0832827019, -0.00719201245],
    [2.19650529, -4.54580785, 3.55777244, -1.40944978, 0.275418278, -0.0205938816],
    [-1.21051378, 1.60812989, -0.621178141, 0.0716373224],
    [-2.720337, 4.57586331, -3.18369245, 1.1168348, -0.19268305, 0.012913842],
  ],
};

const polynomial = (coefficients: readonly number[], x: number): number =>
  coefficients.reduceRight((sum, coefficient) => sum * x + coefficient, 0);

function evaluated({ unit, dilute, dense }: Correlation, rho: number, T: number): number {
  const sum = dense.reduceRight((sum, row) => sum * (1 / T - 1) + polynomial(row, rho - 1), 0);
  return ((unit * Math.sqrt(T)) / polynomial(dilute, 1 / T)) * Math.exp(rho * sum);
}

export function waterTransport(density: number, temperature: number): TransportProperties {
  const [rho, T] = [density / CRITICAL.density, temperature / CRITICAL.temperature];
  return { viscosity: evaluated(VISCOSITY, rho, T), conductivity: evaluated(CONDUCTIVITY, rho, T) };
}
