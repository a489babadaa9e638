// Makes the state at time 0 consistent. Every function here is collective.
import { FaceFlux } from '../../fv/face-flux.js';
import { imbalanceOf, PressureCorrection } from '../../fv/flow/pressure-correction.js';
import { property } from '../../fv/property.js';
import { allocate, withScratch } from '../../kernels/arena.js';
import { copy, kernels, SINGLE } from '../../kernels/kernels.js';
import { vectorProperty } from '../flow/patches.js';
import type { Flow } from './flow.js';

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
    : [];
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

/** Balances a flux by a potential, to within `share` of its imbalance, unless it is balanced already. */
function withPotential(
  flow: Flow,
  flux: FaceFlux,
  sources: Float64Array,
  share: number,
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
    copy(correction.conductances, flow.faces.reaches);
    correction.update();
    correction.balance(flux, (first) => share * first);
    use(correction);
  });
}

/** The pressure takes up all that it can of the forces, so that fluid which should rest never stirs. */
function balanceForces(flow: Flow): void {
  const { mesh, faces, driving, pressure } = flow;
  flow.update();
  const { works } = driving;
  if (!works && flow.rules.every((rule) => rule !== 'given')) return;
  withScratch(() => {
    const flux = new FaceFlux(mesh);
    if (works) kernels.addProduct(flux.values, 1, faces.reaches, works, faces.count);
    for (const f of faces.open)
      flux.boundary[f] -= faces.reaches[mesh.inner.count + f] * driving.boundaryPressures[f];
    withPotential(
      flow,
      flux,
      allocate(Float64Array, mesh.cellCount),
      Number.EPSILON,
      ({ change }) => copy(pressure.values, change.values),
    );
  });
  pressure.changed();
}

/** An incompressible fluid takes up a sudden inflow at once, as a potential flow. */
function project(flow: Flow): void {
  const { mesh, velocity } = flow;
  withPotential(flow, flow.flux, flow.throughflow.sources, 1e-12, (correction) => {
    const slopes = correction.slopes();
    const ones = allocate(Float64Array, mesh.cellCount).fill(1);
    velocity.components.forEach(({ field }, axis) =>
      kernels.addGradient(field.values, -1, ones, slopes, axis, mesh.cellCount),
    );
  });
  velocity.changed();
}
