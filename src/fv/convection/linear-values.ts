// The values that a linear scheme puts on the inner faces, for any cell array with a fresh halo.

import { evaluate } from '../../kernels/formula.js';
import { kernels } from '../../kernels/kernels.js';
import type { FaceFlux } from '../fields/face-flux.js';
import { derivative } from '../fields/formulas.js';
import type { Gradients } from '../gradients/cell-gradients.js';
import { interpolationOn } from '../interpolation.js';
import type { ConvectionScheme } from './schemes.js';

/** The upwind values, taken the share `linear` of the way to those that the far sides' `weights` give. */
export function findUpwindValues(
  out: Float64Array,
  values: Float64Array,
  { mesh, values: fluxes }: FaceFlux,
  linear = 0,
  weights = interpolationOn(mesh).shares,
): void {
  const { owner, neighbour, count } = mesh.inner;
  kernels.findTwoPointValues(out, values, fluxes, weights, linear, owner, neighbour, count);
}

export function findSlopeValues(
  out: Float64Array,
  gradients: Gradients,
  { mesh, values: fluxes }: FaceFlux,
  { linear, upwindSlope }: ConvectionScheme,
): void {
  const { owner, neighbour, count } = mesh.inner;
  const { shares, skews } = interpolationOn(mesh);
  const geometry = [shares, skews, mesh.centres] as const;
  kernels.findSlopeValues(
    out,
    gradients,
    fluxes,
    ...geometry,
    linear,
    upwindSlope,
    owner,
    neighbour,
    count,
  );
}

/** Sets `out` to the same values, with each cell's share of its gradient, and returns it. */
export function flatten(out: Gradients, gradients: Gradients, shares: Float64Array): Gradients {
  const [to, from] = [out, gradients].map((values) =>
    [0, 1, 2, 3].map((k) => derivative(values, k)),
  );
  evaluate(shares.length)`${to[0]} = ${shares} * ${from[0]}; ${to[1]} = ${shares} * ${from[1]};
    ${to[2]} = ${shares} * ${from[2]}; ${to[3]} = ${from[3]}`;
  return out;
}
