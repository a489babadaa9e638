// A safe start for a steady flow. Every function here is collective.
import { GRADIENT_WIDTH } from '../../../fv/gradients/cell-gradients.js';
import type { MeshPart } from '../../../mesh/part.js';
import { cross, inner, norm, type Vector } from '../../../mesh/vector-algebra.js';
import type { TransportedScalar } from '../transported-scalar.js';
import type { OneFluid } from './one-fluid.js';
import type { Scales } from './scales.js';
import { balanceForces } from './start.js';

export interface Buoyant {
  readonly temperature: TransportedScalar;
  /** −ρβg [N/(m³ K)] */
  readonly lift: Float64Array;
}

/** The corrections that show what conduction alone would do, and the most that then finish it. */
const CORRECTIONS = { trial: 3, most: 60 };
/** Isotherms that tilt by less than this on average, in radians, are level. */
const LEVEL = 0.05;
const TOLERANCE = 1e-12;

/**
 * Fluid that is heated from above stays at rest, or nearly so. From any other first guess its
 * gravity waves would have to die away, so it starts from the solution of conduction.
 */
export function startStratified(
  flow: OneFluid,
  scales: Scales,
  { temperature: scalar, lift }: Buoyant,
): void {
  // A closed, compressible fluid has an initial temperature only to say how much of it there is.
  const isGuessed = flow.settings.initial.temperature !== undefined && !flow.compression;
  if (scales.speed > 0 || isGuessed) return;
  const { owned } = scalar.field;
  const guess = owned.slice();
  const conduct = (corrections: number): void => {
    for (let k = 0; k < corrections && scalar.measure(TOLERANCE)[0] > TOLERANCE; k++)
      scalar.improve();
  };
  conduct(CORRECTIONS.trial);
  if (isLevelAndStable(flow.part, scalar, [...lift])) {
    conduct(CORRECTIONS.most);
    balanceForces(flow);
  } else {
    owned.set(guess);
    scalar.changed();
  }
}

function isLevelAndStable(fluid: MeshPart, { terms }: TransportedScalar, lift: Vector): boolean {
  const { comm, volumes } = fluid.mesh;
  terms.equation.update();
  const gradients = terms.diffusion.gradients();
  const excess = volumes.reduce((sum, volume, cell) => {
    const at = GRADIENT_WIDTH * fluid.wholeCell(cell);
    const gradient = [gradients[at], gradients[at + 1], gradients[at + 2]];
    return sum + volume * (LEVEL * inner(lift, gradient) - norm(cross(lift, gradient)));
  }, 0);
  return comm.sum(excess) > 0;
}

/**
 * Nothing but viscosity would hold back the first steps of a flow that pressure, a force or heat
 * drives. So they get the inertia of a time step in which the fluid could just cross its region.
 * Returns 1 / step [1/s], from the residuals as last measured.
 */
export function startingRate(
  flow: OneFluid,
  scales: Scales,
  leftoverForce: number,
  buoyant?: Buoyant,
): number {
  const { mesh, driving } = flow;
  const { density } = flow.fluid;
  const { volume, length } = scales;
  const { net } = driving;
  const pushAt = (at: number): number => Math.hypot(net[at], net[at + 1], net[at + 2]);
  const isDriven = driving.gradient.faceBodyForce || !flow.openPressures.isEmpty;
  const push = isDriven
    ? mesh.comm.sum(
        mesh.volumes.reduce((sum, size, cell) => sum + size * pushAt(GRADIENT_WIDTH * cell), 0),
      )
    : 0;
  const ofForce = Math.sqrt(Math.min(push, leftoverForce) / (density * volume * length));
  if (!buoyant) return ofForce;
  const buoyancyPerKelvin = Math.hypot(...buoyant.lift) / density;
  const { leftover, terms } = buoyant.temperature;
  const ofHeating = Math.cbrt((buoyancyPerKelvin * leftover) / (terms.factor * volume * length));
  return Math.max(ofForce, ofHeating, Math.sqrt(scales.reducedGravity() / length));
}
