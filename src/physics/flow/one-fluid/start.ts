// Makes the state at time 0 consistent. Every function here is collective.
import { FaceFlux } from '../../../fv/fields/face-flux.js';
import { assign, derivative, inCells, onFaces, withScratch } from '../../../fv/fields/formulas.js';
import { findImbalances } from '../../../fv/flow/imbalances.js';
import { imbalanceOf, PressureCorrection } from '../../../fv/flow/pressure-correction.js';
import { exchangeGradients, type Gradients } from '../../../fv/gradients/cell-gradients.js';
import { property } from '../../../fv/property.js';
import { SINGLE } from '../../../linear/precision.js';
import { vectorProperty } from '../boundaries/patches.js';
import type { OneFluid } from './one-fluid.js';

/** The passes that correct the first projection on a non-orthogonal mesh, and what each may leave. */
const NON_ORTHOGONAL = { passes: 4, share: 0.01 };

export function startFlow(flow: OneFluid): void {
  const { mesh, pressure, flux, fluid, settings } = flow;
  const { velocity } = fluid;
  const { initial } = settings;
  const given = initial.velocity
    ? vectorProperty(mesh, initial.velocity, ['initial', 'velocity'])
    : (flow.meanVelocity?.target ?? []);
  given.forEach((component, axis) => velocity.components[axis].field.assign(component, 0));
  if (initial.pressure !== undefined)
    pressure.assign(property(initial.pressure, ['initial', 'pressure']), 0);
  flow.update();
  assign(flux.values, flow.fluid.interpolation.means.values);
  flux.changed();

  project(flow);
  if (initial.pressure === undefined) balanceForces(flow);
  flow.continuity.enclosures.level(pressure);
  flow.update();
  flow.fluid.interpolation.recover();
}

/** Lends `use` the means to balance a flux by a potential, unless it is balanced already. */
function withPotential(
  flow: OneFluid,
  flux: FaceFlux,
  sources: Float64Array,
  use: (correction: PressureCorrection) => void,
): void {
  withScratch(() => {
    if (imbalanceOf(flow.mesh.newCellArray(), flux, sources) === 0) return;
    const correction = flow.continuity.newCorrection(SINGLE, sources);
    assign(correction.conductances, flow.faces.areaOverDistance);
    correction.update();
    use(correction);
  });
}

/** The pressure takes up all that it can of the forces, so that fluid which should rest never stirs. */
export function balanceForces(flow: OneFluid): void {
  const { mesh, faces, driving, pressure } = flow;
  flow.update();
  const { faceBodyForce } = driving;
  if (!faceBodyForce && flow.rules.every((rule) => rule !== 'given')) return;
  withScratch(() => {
    const flux = new FaceFlux(mesh);
    if (faceBodyForce) onFaces(mesh)`${flux.values} = ${faces.areaOverDistance} * ${faceBodyForce}`;
    for (const f of faces.open)
      flux.boundary[f] -=
        faces.areaOverDistance[mesh.inner.count + f] * driving.boundaryPressures[f];
    withPotential(flow, flux, mesh.newOwnedArray(), (correction) => {
      correction.balance(flux, (first) => Number.EPSILON * first);
      assign(pressure.values, correction.change.values);
    });
  });
  pressure.changed();
}

/** An incompressible fluid takes up a sudden inflow at once, as a potential flow. */
function project(flow: OneFluid): void {
  const { mesh, faces, flux, continuity } = flow;
  const { velocity, interpolation } = flow.fluid;
  withPotential(flow, flux, continuity.sources, (correction) => {
    const [deviations, imbalances] = [faces.newArray(), faces.newArray()];
    const correct = (target: number): Gradients => {
      correction.balance(flux, () => target);
      const gradient = correction.gradients();
      velocity.values.forEach((u, axis) => inCells(mesh)`${u} -= ${derivative(gradient, axis)}`);
      velocity.changed();
      return gradient;
    };

    const first = continuity.measure();
    // A balance knows only the two-point part of the potential's flux, so the rest is deferred.
    const passes = velocity.components[0].diffusion.isCorrected ? NON_ORTHOGONAL.passes : 0;
    const boundaryPressures = new Float64Array(mesh.boundary.count);
    for (let pass = 0, left = first, before = Infinity; pass < passes && left < before; pass++) {
      const net = correct(NON_ORTHOGONAL.share * left);
      exchangeGradients(mesh, net);
      findImbalances(imbalances, 'rhieChow', faces, { net, boundaryPressures });
      flow.update();
      onFaces(
        mesh,
      )`${deviations} -= ${imbalances}; ${flux.values} = ${interpolation.means.values} + ${deviations}`;
      flux.changed();
      [before, left] = [pass > 0 ? left : Infinity, continuity.measure()];
    }
    correct((flow.settings.time ? 1e-12 : 1e-6) * first);
  });
}
