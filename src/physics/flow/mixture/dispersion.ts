import { onInnerFaces } from '../../../fv/fields/formulas.js';
import type { FlowFaces } from '../../../fv/flow/faces.js';
import type { MixturePhase } from './mixture-phase.js';
import type { Pair } from './pair.js';

/** Bounds the effect that a slip has on the fractions that drive it, for the shortest wave. */
const SHORTEST_WAVE = 4;

/** How one dispersed phase answers to the carrier's eddies, in each owned and halo cell. */
export interface EddyResponse {
  /** D [m²/s] */
  readonly diffusivity: Float64Array;
  /** ρ_c k − ρ_d k_d [Pa] */
  readonly energyExcess: Float64Array;
}

/**
 * The force of turbulence on a dispersed phase d, with its opposite on the carrier c (Oliveira and Issa 2003):
 *
 *     f = −β D (∇α_d/α_d − ∇α_c/α_c) + ⅔ α_c α_d ∇(ρ_c k − ρ_d k_d).
 *
 * The first term is the drag of the drift velocity. The second is what the shared pressure cannot absorb
 * of the normal Reynolds stresses. Call it after each update of the pair. `rate` is 1 / step.
 */
export function findTurbulentForce(
  pair: Pair,
  [carrier, dispersed]: readonly MixturePhase[],
  { diffusivity, energyExcess }: EddyResponse,
  faces: FlowFaces,
  rate: number,
): void {
  const { drag, slope } = pair.atFaces;
  const [c, d] = [carrier.regularisedFraction, dispersed.regularisedFraction];
  const { areaOverDistance: A } = faces;
  onInnerFaces(
    faces.mesh,
  )`D = 0.5 * (${faces.atOwner(diffusivity)} + ${faces.atNeighbour(diffusivity)});
    drift = D * ((${faces.atOwner(d)} - ${faces.atNeighbour(d)}) / ${dispersed.faceFraction}
      - (${faces.atOwner(c)} - ${faces.atNeighbour(c)}) / ${carrier.faceFraction});
    push = ${2 / 3} * ${carrier.faceFraction} * ${dispersed.faceFraction}
      * (${faces.atNeighbour(energyExcess)} - ${faces.atOwner(energyExcess)});
    ${pair.turbulentForce as Float64Array} = ${pair.first === dispersed ? 1 : -1} * ${A} * (${drag} * drift + push);
    ${slope} += ${SHORTEST_WAVE / (rate || Infinity)} * ${drag} * D * (${A} * ${faces.perArea()}) ** 2`;
}
