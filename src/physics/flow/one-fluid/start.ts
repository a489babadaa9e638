// Makes the state at time 0 consistent. Every function here is collective.
import { FaceFlux } from '../../../fv/fields/face-flux.js';
import {
  assign,
  derivative,
  inCells,
  onFaces,
  withScratch,
  maxOfCells,
} from '../../../fv/fields/formulas.js';
import { findImbalances } from '../../../fv/flow/imbalances.js';
import { imbalanceOf, type PressureCorrection } from '../../../fv/flow/pressure-correction.js';
import { exchangeGradients, type Gradients } from '../../../fv/gradients/cell-gradients.js';
import { property } from '../../../fv/property.js';
import { statisticsOf } from '../../../fv/statistics.js';
import { vectorProperty } from '../boundaries/patches.js';
import type { Compression } from '../compressible/compression.js';
import type { OneFluid } from './one-fluid.js';

/** The passes that correct the first projection on a non-orthogonal mesh, and what each may leave. */
const NON_ORTHOGONAL = { passes: 4, share: 0.01 };

/** A first guess has this share of the speed that the pressure could give. */
const FIRST_SPEED = 0.5;

export function startFlow(flow: OneFluid): void {
  const { mesh, pressure, flux, fluid, settings, compression } = flow;
  const { velocity } = fluid;
  const { initial } = settings;
  // A steady supersonic flow starts as its free stream, since no potential tells where its shocks will be.
  const supersonic = flow.patches.find(({ inletPressure }) => inletPressure !== undefined);
  const freeStream =
    !settings.time && supersonic?.velocity
      ? vectorProperty(mesh, supersonic.velocity, supersonic.key)
      : undefined;
  const given = initial.velocity
    ? vectorProperty(mesh, initial.velocity, ['initial', 'velocity'])
    : (flow.meanVelocity?.target ?? freeStream ?? []);
  given.forEach((component, axis) => velocity.components[axis].field.assign(component, 0));
  if (compression) startPressure(flow, compression.parts.pressure);
  else if (initial.pressure !== undefined)
    pressure.assign(property(initial.pressure, ['initial', 'pressure']), 0);
  flow.update();
  assign(flux.values, flow.fluid.interpolation.means.values);
  flux.changed();

  if (!compression?.parts.soundSpeed && !supersonic) project(flow);
  if (initial.pressure === undefined && !supersonic) balanceForces(flow);
  if (compression && !settings.time) followPressure(flow, compression);
  flow.continuity.level(pressure);
  flow.update();
  flow.fluid.interpolation.recover();
}

/** A compressible fluid whose pressure is given as one number has that as its mean, and bears its own weight. */
function startPressure({ mesh, pressure, settings }: OneFluid, reference: number): void {
  const { initial, gravity = [], material } = settings;
  const given = property(initial.pressure ?? reference, ['initial', 'pressure'], 'positive');
  pressure.assign(given, 0);
  if (given.constant === undefined) return;
  const heads = mesh.volumes.map((_, P) =>
    gravity.reduce((sum, g, axis) => sum + material.density * g * mesh.centres[3 * P + axis], 0),
  );
  const { mean } = statisticsOf(mesh, heads);
  heads.forEach((head, P) => (pressure.values[P] *= Math.exp((head - mean) / reference)));
}

/** A gas at rest has nothing to hold back its first correction, so it starts as the potential flow that its pressure suggests. */
function followPressure(flow: OneFluid, compression: Compression): void {
  const { mesh, fluid, driving, flux } = flow;
  if (flow.openPressures.isEmpty || fluid.velocity.largest() > 0) return;
  flow.update();
  const pushes = fluid.velocity.values.map((_, axis) => derivative(driving.net, axis));
  const steepest = Math.max(...pushes.map((push) => maxOfCells(mesh)`abs(${push})`));
  const { mach, speed } = compression.expectedMach(0);
  const top = Math.min(
    speed / Math.max(1, mach),
    Math.sqrt((2 * steepest * flow.length) / fluid.density),
  );
  const mobility = (FIRST_SPEED * top) / steepest || 0;
  fluid.velocity.values.forEach((u, axis) => inCells(mesh)`${u} = ${-mobility} * ${pushes[axis]}`);
  fluid.velocity.changed();
  flow.update();
  assign(flux.values, fluid.interpolation.means.values);
  flux.changed();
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
    const correction = flow.continuity.newProjection(sources);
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
    const levelled = ({ change }: PressureCorrection): Float64Array => {
      const lost = mesh.newOwnedArray();
      inCells(mesh)`${lost} = ${mesh.volumes} * (${pressure.values} - ${change.values})`;
      return lost;
    };
    const flux = new FaceFlux(mesh);
    if (faceBodyForce) onFaces(mesh)`${flux.values} = ${faces.areaOverDistance} * ${faceBodyForce}`;
    for (const f of faces.open)
      flux.boundary[f] -=
        faces.areaOverDistance[mesh.inner.count + f] * driving.boundaryPressures[f];
    withPotential(flow, flux, mesh.newOwnedArray(), (correction) => {
      correction.balance(flux, (first) => Number.EPSILON * first);
      // A compressible fluid keeps the level that its mass gives it.
      const level = flow.compression
        ? flow.continuity.enclosures.uniformRise(levelled(correction), mesh.volumes)
        : 0;
      inCells(mesh)`${pressure.values} = ${correction.change.values} + ${level}`;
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

    const first = continuity.measure(flux);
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
      [before, left] = [pass > 0 ? left : Infinity, continuity.measure(flux)];
    }
    correct((flow.settings.time ? 1e-12 : 1e-6) * first);
  });
}
