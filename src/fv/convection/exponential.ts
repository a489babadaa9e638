import type { Laplacian } from '../diffusion/laplacian.js';
import type { FaceFlux } from '../fields/face-flux.js';

/**
 * The weight of the far value with which convection and two-point diffusion add up to the exact
 * flux of one dimension, F φ_P − K (φ_N − φ_P) Pe / (e^Pe − 1), where Pe = F / K.
 */
function farWeight(peclet: number): number {
  if (Math.abs(peclet) > 1e-2) return 1 / peclet - 1 / Math.expm1(peclet);
  return 0.5 - (peclet / 12) * (1 - (peclet * peclet) / 60) || 0.5;
}

/** For inner faces and then those of the boundary, where the far value is the face's own. */
export function findExponentialWeights(
  weights: Float64Array,
  { values, mesh }: FaceFlux,
  diffusion: Laplacian,
  factor: number,
  cellFactors?: Float64Array,
): void {
  const { inner, boundary } = mesh;
  for (let f = 0; f < values.length; f++) {
    const P = f < inner.count ? inner.owner[f] : boundary.owner[f - inner.count];
    const N = f < inner.count ? inner.neighbour[f] : P;
    const local = cellFactors ? (cellFactors[P] + cellFactors[N]) / 2 : 1;
    weights[f] = farWeight((factor * local * values[f]) / diffusion.conductance(f));
  }
}
