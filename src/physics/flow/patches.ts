// What the case says of each patch, and what that means for the velocity and the pressure.
import type { QuantitySetting } from '../../expression/quantity.js';
import { fixedValue, fluxCondition, type BoundaryCondition } from '../../fv/boundary-conditions.js';
import { unitNormal } from '../../fv/diffusion/half-cells.js';
import type { FaceFlux } from '../../fv/fields/face-flux.js';
import type { PressureRule } from '../../fv/flow/net-gradient.js';
import type { VectorField } from '../../fv/fields/vector-field.js';
import { dependenceOf, property, type Property } from '../../fv/property.js';
import type { MeshPart } from '../../mesh/part.js';
import type { LocalPatch, Subdomain } from '../../mesh/subdomain.js';
import { dot } from '../../mesh/vectors.js';
import { SettingError, type KeyPath } from '../../support/errors.js';
import { matchPatches } from '../patches.js';
import type { FlowBoundarySetting } from './boundary-schema.js';

export interface FlowPatch extends FlowBoundarySetting {
  /** Patches with one key share any flow rate that it gives. */
  readonly key: KeyPath;
}

/** What is read off each patch, by their names. */
export type PatchReadings = Record<string, Record<string, number | number[]>>;

export const isOpen = (patch: FlowPatch): boolean =>
  (patch.pressure ?? patch.totalPressure) !== undefined;
export const isDrawn = (patch: FlowPatch): boolean =>
  patch.kind === 'developed' || patch.massOutflow !== undefined;
const slips = ({ kind }: FlowPatch): boolean => kind === 'slip' || kind === 'symmetry';

export function pressureRule(patch: FlowPatch): PressureRule {
  if (isOpen(patch)) return 'given';
  return patch.kind === 'symmetry' ? 'mirrored' : 'free';
}

/** Refuses any other condition on a plane of symmetry. */
export function checkSymmetry(
  { isSymmetry, name }: LocalPatch,
  setting: unknown,
  key: KeyPath,
): void {
  if (!isSymmetry || setting === 'symmetry') return;
  throw new SettingError(
    key,
    `The mesh makes "${name}" a plane of symmetry. Remove this condition.`,
  );
}

/** One for each patch of the fluid, whose last may be the walls of solid zones. */
export function flowPatches(
  { whole, mesh }: MeshPart,
  boundaries: Readonly<
    Record<string, FlowBoundarySetting | NonNullable<FlowBoundarySetting['kind']>>
  >,
): FlowPatch[] {
  const names = matchPatches(whole, Object.keys(boundaries), 'wall');
  return mesh.boundary.patches.map((patch, k): FlowPatch => {
    const name = names[k];
    if (name === undefined)
      return { kind: patch.isSymmetry ? 'symmetry' : 'wall', key: ['boundaries'] };
    const [setting, key] = [boundaries[name], ['boundaries', name]];
    checkSymmetry(patch, setting, key);
    return { ...(typeof setting === 'string' ? { kind: setting } : setting), key };
  });
}

/** One entry for each of the mesh's dimensions. */
export function componentsOf<Entry>(
  { dimensions }: Subdomain,
  entries: readonly Entry[],
  key: KeyPath,
): Entry[] {
  if (entries.length >= dimensions && entries.slice(dimensions).every((entry) => entry === 0))
    return entries.slice(0, dimensions);
  throw new SettingError(key, `The mesh has ${dimensions} dimensions. Give as many components.`);
}

export const vectorProperty = (
  mesh: Subdomain,
  entries: readonly QuantitySetting[],
  key: KeyPath,
): Property[] =>
  componentsOf(mesh, entries, key).map((entry, axis) => property(entry, [...key, axis]));

/**
 * Where the velocity on a face is a projection Π of its cell's, sets `row` to that of I − Π. A slip
 * wall keeps the part along itself, and an inlet with a direction keeps that direction.
 */
export type Restraint = (row: Float64Array, f: number, axis: number) => void;

export function restraintOf(mesh: Subdomain, patch: FlowPatch): Restraint | undefined {
  if (!slips(patch) && !patch.direction) return undefined;
  const entering = enteringVelocity(mesh, patch);
  const { areas } = mesh.boundary;
  return (row, f, axis) => {
    const along = entering(f, axis);
    for (let k = 0; k < 3; k++)
      row[k] = slips(patch)
        ? along * areas[3 * f + k]
        : Number(k === axis) - along * areas[3 * f + k];
  };
}

/** The velocity that gives a unit flux out of a face, in the patch's direction or at right angles. */
function enteringVelocity(
  mesh: Subdomain,
  { direction, key }: FlowPatch,
): (f: number, axis: number) => number {
  const { areas } = mesh.boundary;
  if (!Array.isArray(direction))
    return (f, axis) => areas[3 * f + axis] / (dot(areas, f, areas, f) || 1);
  const heading = new Float64Array(3);
  heading.set(componentsOf(mesh, direction, [...key, 'direction']));
  return (f, axis) => {
    const outflow = dot(heading, 0, areas, f);
    if (outflow < 0) return heading[axis] / outflow;
    throw new SettingError(
      [...key, 'direction'],
      'This does not point into the mesh on every face of the patch. Correct it.',
    );
  };
}

/** `flux` has the prescribed flows, which an inlet's velocity may follow from. */
export function velocityCondition(
  patch: FlowPatch,
  axis: number,
  velocity: VectorField,
  flux: FaceFlux,
): BoundaryCondition {
  const { mesh } = velocity;
  const perFlux = enteringVelocity(mesh, patch);
  const entering = (_: unknown, f: number): number => flux.boundary[f] * perFlux(f, axis);
  const restraint = restraintOf(mesh, patch);
  if (restraint) return { ...restrained(restraint, axis, velocity), entering };
  if (isOpen(patch) || isDrawn(patch)) return { ...fluxCondition([]), entering };
  if (patch.massInflow !== undefined)
    return fixedValue({ variesInTime: true, variesWithField: false, at: entering });
  if (patch.movingWall)
    return fixedValue(
      alongWall(mesh, vectorProperty(mesh, patch.movingWall, [...patch.key, 'movingWall']), axis),
    );
  return fixedValue(
    patch.velocity
      ? vectorProperty(mesh, patch.velocity, [...patch.key, 'velocity'])[axis]
      : property(0, patch.key),
  );
}

/**
 * The same, but a stream that enters a static pressure at a shallow angle keeps its speed along the
 * patch. It would otherwise bring a wake with it, which can draw in more.
 */
export function streamCondition(
  patch: FlowPatch,
  axis: number,
  velocity: VectorField,
  flux: FaceFlux,
): BoundaryCondition {
  const condition = velocityCondition(patch, axis, velocity, flux);
  const { entering } = condition;
  if (patch.pressure === undefined || patch.direction || !entering) return condition;
  const { boundary } = velocity.mesh;
  const normal = new Float64Array(3);
  return {
    ...condition,
    entering(sites, f) {
      const P = boundary.owner[f];
      unitNormal(normal, boundary, f);
      const across = velocity.along(P, normal, 0);
      const kept = 1 - across ** 2 / (velocity.speedIn(P) ** 2 - across ** 2);
      const along = velocity.components[axis].field.values[P] - across * normal[axis];
      return entering(sites, f) + (kept > 0 && kept <= 1 ? kept * along : 0);
    },
  };
}

/** The stress that takes the face's velocity from its cell's to the projection of that. */
function restrained(restraint: Restraint, axis: number, velocity: VectorField): BoundaryCondition {
  const row = new Float64Array(3);
  const { owner } = velocity.mesh.boundary;
  return {
    variesInTime: false,
    variesWithField: true,
    keepsMatrix: true,
    relate({ b, c }, _sites, f, _inside, resistance) {
      restraint(row, f, axis);
      b[f] = 1;
      c[f] = -velocity.along(owner[f], row, 0) / resistance;
    },
  };
}

function alongWall({ boundary }: Subdomain, given: readonly Property[], axis: number): Property {
  const normal = new Float64Array(3);
  return {
    ...dependenceOf(given),
    at(sites, f) {
      unitNormal(normal, boundary, f);
      return given.reduce(
        (sum, part, k) =>
          sum + (Number(k === axis) - normal[axis] * normal[k]) * part.at(sites, f, NaN),
        0,
      );
    },
  };
}
