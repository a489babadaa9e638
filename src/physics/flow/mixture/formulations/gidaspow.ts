import { inCells, inCellsAndHalo, onFaces } from '../../../../fv/fields/formulas.js';
import { FadingVector } from '../../../../fv/phases/fading-vector.js';
import type { Formulation } from './formulation.js';

/** The slip is held to its law by a drag of this many times the mixture's inertia. */
const STIFFNESS = 1e6;

/**
 * Gidaspow's set has the momentum of the mixture, and a law for the slip s of the lighter phase j with no time
 * derivative, pressure or weight in it: α_j ρ_j s·∇s = −K s. So the slip that an inlet gives keeps its direction,
 * and falls by K/(α_j ρ_j) in each metre until none is left.
 */
export const gidaspow: Formulation = {
  isBuoyant: false,

  adapt(momentum) {
    const [first, second] = momentum;
    for (const part of ['time', 'space'] as const)
      first[part] = first[part].map((own, k) => own + second[part][k]);
    momentum[1] = { time: [0, 0, 0, 0], space: [0, 0, 1, -1] };
  },

  create(pair, mixture) {
    const { mesh, faces } = mixture;
    const { first, second, inCells: cells, atFaces } = pair;
    const [light, heavy] = first.density < second.density ? [first, second] : [second, first];
    const slip = new FadingVector(first.velocity, faces);
    const given = (f: number, axis: number): number =>
      light.velocity.components[axis].diffusion.boundaryValue(f) -
      heavy.velocity.components[axis].diffusion.boundaryValue(f);
    return {
      update() {
        const losses = mesh.newOwnedArray();
        inCells(
          mesh,
        )`${losses} = ${cells.drag} / (${light.density} * ${light.relativeDensity} * ${light.regularisedFraction})`;
        slip.solve(given, losses);
        slip.findFlux(pair.slipFluxes);
        if (light === second) onFaces(mesh)`${pair.slipFluxes} = -${pair.slipFluxes}`;
        const stiffness = STIFFNESS * (mixture.rate || 1) * Math.max(first.density, second.density);
        inCellsAndHalo(
          mesh,
        )`${cells.drag} = 0; ${cells.slope} = ${stiffness} * ${first.regularisedFraction} * ${second.regularisedFraction}`;
        onFaces(
          mesh,
        )`${atFaces.drag} = 0; ${atFaces.slope} = ${stiffness} * ${first.faceFraction} * ${second.faceFraction}`;
      },
    };
  },
};
