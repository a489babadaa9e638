// Makes the state at time 0 consistent. Every function here is collective.
import { FaceFlux } from '../../fv/fields/face-flux.js';
import { findImbalances } from '../../fv/flow/imbalances.js';
import { imbalanceOf, PressureCorrection } from '../../fv/flow/pressure-correction.js';
import { exchangeGradients, type Gradients } from '../../fv/gradients/cell-gradients.js';
import { property } from '../../fv/property.js';
import { allocate, withScratch } from '../../kernels/arena.js';
import { copy, kernels, SINGLE } from '../../kernels/kernels.js';
import { vectorProperty } from '../flow/patches.js';
import type { Flow } from './flow.js';

/** The passes that correct the first projection on a non-orthogonal mesh, and what each may leave. */
const NON_ORTHOGONAL = { passes: 4, share: 0.01 };

export function startFlow(flow: Flow): void {
  const {
    mesh,
    velocity,
    pressure,
    flux,
    settings: { initial },
  } = flow;
  const given = initial.velocity
    ? vectorProperty(mesh, initial.velocity, ['initial', 'velocity'])
    : (flow.meanVelocity?.target ?? []);
  given.forEach((component, axis) => velocity.components[axis].field.assign(component, 0));
  if (initial.pressure !== undefined)
    pressure.assign(property(initial.pressure, ['initial', 'pressure']), 0);
  flow.update();
  copy(flux.values, flow.interpolation.means.values);
  flux.changed();

  project(flow);
  if (initial.pressure === undefined) balanceForces(flow);
  flow.enclosures.level(pressure);
  flow.update();
  flow.interpolation.recover();
}

/** Lends `use` the means to balance a flux by a potential, unless it is balanced already. */
function withPotential(
  flow: Flow,
  flux: FaceFlux,
  sources: Float64Array,
  use: (correction: PressureCorrection) => void,
): void {
  withScratch(() => {
    if (imbalanceOf(flow.mesh.newCellArray(), flux, sources) === 0) return;
    const correction = new PressureCorrection(
      flow.faces,
      flow.rules,
      flow.enclosures,
      sources,
      SINGLE,
    );
    copy(correction.conductances, flow.faces.areaOverDistance);
    correction.update();
    use(correction);
  });
}

/** The pressure takes up all that it can of the forces, so that fluid which should rest never stirs. */
export function balanceForces(flow: Flow): void {
  const { mesh, faces, driving, pressure } = flow;
  flow.update();
  const { works } = driving;
  if (!works && flow.rules.every((rule) => rule !== 'given')) return;
  withScratch(() => {
    const flux = new FaceFlux(mesh);
    if (works) kernels.addProduct(flux.values, 1, faces.areaOverDistance, works, faces.count);
    for (const f of faces.open)
      flux.boundary[f] -=
        faces.areaOverDistance[mesh.inner.count + f] * driving.boundaryPressures[f];
    withPotential(flow, flux, allocate(Float64Array, mesh.cellCount), (correction) => {
      correction.balance(flux, (first) => Number.EPSILON * first);
      copy(pressure.values, correction.change.values);
    });
  });
  pressure.changed();
}

/** An incompressible fluid takes up a sudden inflow at once, as a potential flow. */
function project(flow: Flow): void {
  const { mesh, faces, velocity, flux, throughflow, interpolation } = flow;
  withPotential(flow, flux, throughflow.sources, (correction) => {
    const ones = allocate(Float64Array, mesh.cellCount).fill(1);
    const [excess, deviations, imbalances] = [
      mesh.newCellArray(),
      faces.newArray(),
      faces.newArray(),
    ];
    const measure = (): number => imbalanceOf(excess, flux, throughflow.sources);
    const correct = (target: number): Gradients => {
      correction.balance(flux, () => target);
      const gradient = correction.gradients();
      velocity.components.forEach(({ field }, axis) =>
        kernels.addGradient(field.values, -1, ones, gradient, axis, mesh.cellCount),
      );
      velocity.changed();
      return gradient;
    };

    const first = measure();
    // A balance knows only the two-point part of the potential's flux, so the rest is deferred.
    const passes = velocity.components[0].diffusion.isCorrected ? NON_ORTHOGONAL.passes : 0;
    const boundaryPressures = new Float64Array(mesh.boundary.count);
    for (let pass = 0, left = first, before = Infinity; pass < passes && left < before; pass++) {
      const net = correct(NON_ORTHOGONAL.share * left);
      exchangeGradients(mesh, net);
      findImbalances(imbalances, 'rhieChow', faces, { net, boundaryPressures });
      kernels.combine(deviations, 1, deviations, -1, imbalances, faces.count);
      flow.update();
      kernels.combine(flux.values, 1, interpolation.means.values, 1, deviations, faces.count);
      flux.changed();
      [before, left] = [pass > 0 ? left : Infinity, measure()];
    }
    correct((flow.settings.time ? 1e-12 : 1e-6) * first);
  });
}
