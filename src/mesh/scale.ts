import type { Mesh, Patch } from './mesh.js';
import { times } from './vector-algebra.js';

/** Multiplies the first `axes` coordinates. It uses `mesh` up, so as not to copy its points. */
export function scaleMesh(mesh: Mesh, scale: number, axes: number = mesh.dimensions): Mesh {
  if (scale === 1) return mesh;
  const { points } = mesh;
  for (let at = 0; at < points.length; at += 3) {
    for (let axis = 0; axis < axes; axis++) points[at + axis] *= scale;
  }
  return { ...mesh, patches: mesh.patches.map((patch) => scalePatch(patch, scale)) };
}

function scalePatch(patch: Patch, scale: number): Patch {
  if (!patch.partner) return patch;
  const { name, transform } = patch.partner;
  const translation = times(scale, transform.translation);
  return { ...patch, partner: { name, transform: { ...transform, translation } } };
}
