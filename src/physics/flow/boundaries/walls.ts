import { unitNormal } from '../../../fv/diffusion/half-cells.js';
import type { Projection } from '../../../fv/flow/viscous-stress.js';
import { dependenceOf, type Property } from '../../../fv/property.js';
import type { Subdomain } from '../../../mesh/subdomain.js';
import { norm } from '../../../mesh/vector-algebra.js';
import { difference, dot } from '../../../mesh/vectors.js';
import type { Curvature } from '../../../mesh/wall-curvature.js';

/** A cell's centre counts as at most this share of the radius of curvature from its wall. */
const DEEPEST = 0.5;

/**
 * A wall without shear. Nothing crosses it, and along it ∂u/∂n = S u for its curvature S, as in a rigid
 * rotation. Over the distance δ from the cell, M = n nᵀ − δ S − δ² S².
 */
export function slipProjection(
  { boundary, centres }: Subdomain,
  curvatures: ReadonlyMap<number, Curvature>,
): Projection {
  const [normal, d] = [new Float64Array(3), new Float64Array(3)];
  return (row, f, axis) => {
    unitNormal(normal, boundary, f);
    for (let k = 0; k < 3; k++) row[k] = normal[axis] * normal[k];
    const S = curvatures.get(f);
    if (!S) return;
    difference(d, boundary.centres, f, centres, boundary.owner[f]);
    const delta = Math.min(dot(d, 0, normal, 0), DEEPEST / Math.max(...S.map(norm)));
    for (let k = 0; k < 3; k++) {
      const squared = S[axis][0] * S[0][k] + S[axis][1] * S[1][k] + S[axis][2] * S[2][k];
      row[k] -= delta * (S[axis][k] + delta * squared);
    }
  };
}

/** One component of the part of a `given` velocity that lies along each face. */
export function alongWall(
  { boundary }: Subdomain,
  given: readonly Property[],
  axis: number,
): Property {
  const normal = new Float64Array(3);
  return {
    ...dependenceOf(given),
    at(sites, f) {
      unitNormal(normal, boundary, f);
      return given.reduce(
        (sum, part, k) =>
          sum + (Number(k === axis) - normal[axis] * normal[k]) * part.at(sites, f, NaN),
        0,
      );
    },
  };
}
