import { FaceFlux } from '../../../../fv/fields/face-flux.js';
import { inCells, onFaces, onInnerFaces, withScratch } from '../../../../fv/fields/formulas.js';
import type { CellForces } from '../../../../fv/terms/cell-forces.js';
import { initialMean } from '../../thermodynamics/reference-state.js';
import type { MixturePhase } from '../mixture-phase.js';
import { type Formulation, addVoidForce, ALPHA, VELOCITY } from './formulation.js';

/** The Courant number up to which explicit waves of the fraction are stable. */
const STABLE = 0.5;

/**
 * Soo's set has ∇(α p) in place of α ∇p, and takes from each phase the stress of its drift w from the
 * mixture's centre of mass: −p ∇α + ∇·(α ρ w w). The fractions then travel as waves, with c² = p/(α₁ρ₂ + α₂ρ₁).
 */
export const soo: Formulation = {
  isBuoyant: false,

  adapt(momentum, { fractions, densities, velocities: [u1, u2], pressure }) {
    addVoidForce(momentum, pressure);
    // With the masses m = α ρ, the first phase has the stress m₁ m₂² s²/m², and the second m₂ m₁² s²/m².
    const masses = fractions.map((alpha, k) => alpha * densities[k]);
    const [slip, total] = [u1 - u2, masses[0] + masses[1]];
    const slopes = [densities[0], -densities[1]];
    momentum.forEach(({ space }, k) => {
      const stress = masses[k] * (masses[1 - k] / total) ** 2;
      const growth =
        slopes[k] / masses[k] +
        (2 * slopes[1 - k]) / masses[1 - k] -
        (2 * (slopes[0] + slopes[1])) / total;
      space[ALPHA] -= stress * growth * slip ** 2;
      space[VELOCITY] -= 2 * stress * slip;
      space[VELOCITY + 1] += 2 * stress * slip;
    });
  },

  create(pair, { mesh, faces, pressure, settings }) {
    const { first, second } = pair;
    const force = (pair.formulationForce = faces.newArray());
    const alpha = first.regularisedFraction;
    // The pressure of incompressible phases has no level of its own.
    const p = settings.isCompressible
      ? pressure.values
      : initialMean(mesh, settings.initial.pressure ?? NaN, ['initial', 'pressure']);
    faces.perArea();

    function addDriftStress(own: MixturePhase, other: MixturePhase): void {
      const [share, carried] = [mesh.newCellArray(), faces.newArray()];
      const [drifts, flux] = [
        own.velocity.values.map(() => mesh.newCellArray()),
        new FaceFlux(mesh),
      ];
      const a = own.regularisedFraction;
      inCells(mesh)`m = ${other.density} * ${other.relativeDensity} * ${other.regularisedFraction};
        ${share} = m / (m + ${own.density} * ${own.relativeDensity} * ${a})`;
      drifts.forEach(
        (w, axis) =>
          inCells(
            mesh,
          )`${w} = ${share} * (${own.velocity.values[axis]} - ${other.velocity.values[axis]})`,
      );
      own.velocity.project(carried, drifts, faces.areas(), faces);
      onFaces(
        mesh,
      )`${carried} *= ${own.faceDensity} * 2 / (1 / ${faces.atOwner(a)} + 1 / ${faces.atNeighbour(a)})`;
      drifts.forEach((w, axis) => {
        faces.interpolate(flux.values, w);
        onFaces(mesh)`${flux.values} *= ${carried}`;
        flux.changed();
        inCells(mesh)`${(own.cellForces as CellForces).forces[axis]} += ${flux.netOutflows()}`;
      });
    }

    return {
      update() {
        const [own, other] =
          typeof p === 'number' ? [p, p] : [faces.atOwner(p), faces.atNeighbour(p)];
        onInnerFaces(
          mesh,
        )`${force} = 0.5 * (${own} + ${other}) * ${faces.areaOverDistance} * (${faces.atOwner(alpha)} - ${faces.atNeighbour(alpha)})`;
        addDriftStress(first, second);
        addDriftStress(second, first);
      },
      stabilityRate: () =>
        withScratch(() => {
          const slowness = mesh.newOwnedArray();
          inCells(mesh)`${slowness} = (${alpha} * ${second.density} * ${second.relativeDensity}
            + ${second.regularisedFraction} * ${first.density} * ${first.relativeDensity}) / ${p}`;
          return (Math.sqrt(mesh.dimensions) * faces.crossingRate(slowness)) / STABLE;
        }),
    };
  },
};
