import { release } from '../../kernels/arena.js';
import type { Laplacian } from '../diffusion/laplacian.js';
import type { FaceFlux } from '../fields/face-flux.js';
import { STEEPEST } from './flux-limiting.js';
import { isLimited, type ConvectionScheme } from './schemes.js';

/**
 * Raises `rates`, which allow upwind a Courant number c of 1, to what the scheme needs in an
 * explicit step of this `order`. A limiter stays bounded up to c = 1/3. The linear schemes are
 * stable up to 1/2, if diffusion d also outweighs the step's own growth: c² ≤ 2d for Euler
 * (Hindmarsh's condition), and c⁴ ≤ 16d for Heun where no upwind slope damps it.
 */
export function restrictExplicitStep(
  rates: Float64Array,
  order: 1 | 2,
  flux: FaceFlux,
  factor: number,
  { scheme, diffusion }: { scheme: ConvectionScheme; diffusion: Laplacian },
): void {
  const { linear, upwindSlope } = scheme;
  const limited = isLimited(scheme);
  if (scheme.isExponential || (!limited && linear === 0 && upwindSlope === 0)) return;
  const { mesh } = flux;
  const { inner } = mesh;
  const [throughflows, growths] = [0, 1].map(() => mesh.newCellArray());
  flux.findThroughflows(throughflows);
  const mayGrow = !limited && (order === 1 || upwindSlope === 0);
  for (let f = 0; mayGrow && f < inner.count; f++) {
    const size = Math.abs(factor * flux.values[f]);
    const damping = diffusion.conductance(f) + ((1 - linear - upwindSlope) * size) / 2;
    const growth = size && (size * size) / (4 * Math.max(0, damping));
    growths[inner.owner[f]] += growth;
    growths[inner.neighbour[f]] += growth;
  }
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const passing = factor * throughflows[cell];
    const growth = order === 1 ? growths[cell] : Math.cbrt(growths[cell] * passing * passing) / 2;
    rates[cell] = Math.max(growth, rates[cell] + (limited ? STEEPEST : 1) * passing);
  }
  release(throughflows, growths);
}
