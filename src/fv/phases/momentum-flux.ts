// The volume flux that convects a phase's momentum. It has to be the one that moved the phase, or a
// bed that grains rain on would weigh too much. `fraction` needs a fresh halo.
import { kernels } from '../../kernels/kernels.js';
import type { FaceFlux } from '../fields/face-flux.js';
import type { FlowFaces } from '../flow/faces.js';

/** Momentum goes with at most these many times the fraction upwind, and the fraction downwind. */
const MOST_CARRIED = { out: 2, in: 20 };

export interface PhaseFlux {
  readonly faces: FlowFaces;
  /** The velocity times the area [m³/s]. */
  readonly flux: FaceFlux;
  readonly regularisedFraction: Float64Array;
  readonly faceFraction: Float64Array;
  /** The volume that last crossed each face, less what upwinding gives [m³/s]. */
  readonly fluxCorrection: Float64Array;
}

/** `volumes` crossed the faces when the velocity's flux was `fluxes`, and the cells had the `fractions`. */
export function recordFluxCorrection(
  phase: PhaseFlux,
  volumes: Float64Array,
  fluxes: Float64Array,
  fractions: Float64Array,
): void {
  const { owner, neighbour, count } = phase.faces.mesh.inner;
  kernels.findFluxCorrections(
    phase.fluxCorrection,
    volumes,
    fluxes,
    fractions,
    owner,
    neighbour,
    count,
  );
}

/** `total` is the mixture's flux. */
export function findMomentumFlux(out: FaceFlux, phase: PhaseFlux, total: FaceFlux): void {
  const { flux, regularisedFraction: fraction, faceFraction, fluxCorrection } = phase;
  const { inner, boundary } = out.mesh;
  const flows = [flux.values, fluxCorrection, total.values] as const;
  const across = [inner.owner, inner.neighbour, inner.count] as const;
  kernels.findCarriedFluxes(
    out.values,
    ...flows,
    fraction,
    MOST_CARRIED.out,
    MOST_CARRIED.in,
    ...across,
  );
  for (let f = 0; f < boundary.count; f++)
    out.boundary[f] =
      flux.boundary[f] *
      Math.min(faceFraction[inner.count + f], MOST_CARRIED.in * fraction[boundary.owner[f]]);
  // A phase that slips inwards brings no momentum from outside unless the mixture comes in too.
  for (const f of phase.faces.open)
    if (flux.boundary[f] < 0)
      out.boundary[f] *= Math.min(1, Math.max(0, total.boundary[f] / flux.boundary[f]));
  out.changed();
}
