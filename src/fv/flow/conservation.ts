import { release } from '../../kernels/arena.js';
import { kernels } from '../../kernels/kernels.js';
import { addToGradient, exchangeGradients, GRADIENT_WIDTH } from '../gradients/cell-gradients.js';
import { interpolationOn } from '../interpolation.js';
import type { FlowFaces } from './faces.js';
import { excessAtOpenFace, type Forces } from './imbalances.js';

/**
 * Turns the fitted ∇p − f into a sum over faces, so that what pushes one cell is taken from the next.
 * On irregular cells the pressure is rough, and a fit to it would add up to a false force that
 * refinement does not remove. Without skew the two agree. Faces with `drags` keep to the fit.
 * Collective.
 */
export function conserveMomentum(faces: FlowFaces, forces: Forces, drags?: Float64Array): void {
  const { mesh } = faces;
  const { net, faceBodyForce } = forces;
  const { skews } = interpolationOn(mesh);
  if (!skews) return;
  const { inner, innerGeometry, boundary, centres, volumes, cellCount } = mesh;
  const pushes = mesh.newCellArray(GRADIENT_WIDTH);
  kernels.addFacePushes(
    pushes,
    net,
    faceBodyForce,
    drags,
    centres,
    innerGeometry.areas,
    skews,
    ...faces.inner,
  );
  for (const f of faces.open) {
    if (drags?.[inner.count + f]) continue;
    addToGradient(pushes, boundary.owner[f], excessAtOpenFace(faces, forces, f), boundary.areas, f);
  }
  kernels.spreadPushes(net, pushes, volumes, cellCount);
  release(pushes);
  exchangeGradients(mesh, net);
}
