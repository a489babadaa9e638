// What the case says of each patch.
import type { QuantitySetting } from '../../../expression/quantity.js';
import type { PressureRule } from '../../../fv/flow/net-gradient.js';
import { property, type Property } from '../../../fv/property.js';
import type { LocalPatch } from '../../../mesh/local-faces.js';
import type { MeshPart } from '../../../mesh/part.js';
import type { Subdomain } from '../../../mesh/subdomain.js';
import { SettingError, type KeyPath } from '../../../support/errors.js';
import { matchPatches } from '../../patches.js';
import type { FlowBoundarySetting } from './schema.js';

export interface FlowPatch extends FlowBoundarySetting {
  /** Patches with one key share any flow rate that it gives. */
  readonly key: KeyPath;
  /** Makes a slip wall one of Johnson and Jackson, for grains. */
  specularity?: number;
  /** Whether the temperature is that of the fluid at rest. */
  readonly isTemperatureTotal?: boolean;
  /** That of a supersonic inlet, which also has a velocity [Pa]. */
  readonly inletPressure?: QuantitySetting;
}

export const isOpen = (patch: FlowPatch): boolean =>
  (patch.pressure ?? patch.totalPressure) !== undefined;
export const isDrawn = (patch: FlowPatch): boolean =>
  patch.kind === 'developed' || patch.massOutflow !== undefined;
export const hasMassFlow = (patch: FlowPatch): boolean =>
  (patch.massInflow ?? patch.massOutflow) !== undefined;

export const slips = ({ kind }: FlowPatch): boolean => kind === 'slip' || kind === 'symmetry';

export function pressureRule(patch: FlowPatch): PressureRule {
  if (isOpen(patch) || patch.inletPressure !== undefined) return 'given';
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
