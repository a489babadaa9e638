import { unitNormal } from '../../../fv/diffusion/half-cells.js';
import type { FaceFlux } from '../../../fv/fields/face-flux.js';
import type { VectorField } from '../../../fv/fields/vector-field.js';
import type { Projection } from '../../../fv/flow/viscous-stress.js';
import type { Subdomain } from '../../../mesh/subdomain.js';
import { dot } from '../../../mesh/vectors.js';
import { SettingError } from '../../../support/errors.js';
import { componentsOf, type FlowPatch } from './patches.js';

/** The velocity that gives a unit flux out of a face, in the patch's direction or at right angles. */
function velocityPerFlux(
  mesh: Subdomain,
  { direction, key }: FlowPatch,
): (f: number, axis: number) => number {
  const { areas } = mesh.boundary;
  if (!Array.isArray(direction))
    return (f, axis) => areas[3 * f + axis] / (dot(areas, f, areas, f) || 1);
  const heading = new Float64Array(3);
  heading.set(componentsOf(mesh, direction, [...key, 'direction']));
  return (f, axis) => {
    const outflow = dot(heading, 0, areas, f);
    if (outflow < 0) return heading[axis] / outflow;
    throw new SettingError(
      [...key, 'direction'],
      'This does not point into the mesh on every face of the patch. Correct it.',
    );
  };
}

/** An inlet with a direction keeps its cell's flux, and turns the velocity that way. */
export function directedProjection(mesh: Subdomain, patch: FlowPatch): Projection {
  const perFlux = velocityPerFlux(mesh, patch);
  const { areas } = mesh.boundary;
  return (row, f, axis) => {
    for (let k = 0; k < 3; k++) row[k] = Number(k === axis) - perFlux(f, axis) * areas[3 * f + k];
  };
}

/**
 * One component of the velocity of whatever enters a face. A stream that enters a static pressure at a
 * shallow angle keeps its speed along the patch. It would otherwise bring a wake, which can draw in more.
 */
export function enteringVelocity(
  patch: FlowPatch,
  axis: number,
  velocity: VectorField,
  flux: FaceFlux,
): (sites: unknown, f: number) => number {
  const { mesh } = velocity;
  const perFlux = velocityPerFlux(mesh, patch);
  if (patch.pressure === undefined || patch.direction)
    return (_, f) => flux.boundary[f] * perFlux(f, axis);
  const normal = new Float64Array(3);
  return (_, f) => {
    const P = mesh.boundary.owner[f];
    unitNormal(normal, mesh.boundary, f);
    const across = velocity.along(P, normal, 0);
    const kept = 1 - across ** 2 / (velocity.speedIn(P) ** 2 - across ** 2);
    const along = velocity.components[axis].field.values[P] - across * normal[axis];
    return flux.boundary[f] * perFlux(f, axis) + (kept > 0 && kept <= 1 ? kept * along : 0);
  };
}
