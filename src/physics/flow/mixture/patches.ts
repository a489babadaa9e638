// What the case says of each patch, and what that means for each phase.
import type { Subdomain } from '../../../mesh/subdomain.js';
import type { KeyPath } from '../../../support/errors.js';
import { ownEntry } from '../../../support/own-entry.js';
import { PHASE_FLOW_KEYS, type PhaseBoundarySetting } from '../../multiphase/boundary-schema.js';
import type { MixtureCase } from '../../multiphase/schema.js';
import { matchPatches } from '../../patches.js';
import { checkSymmetry, type FlowPatch } from '../boundaries/patches.js';

/** As one fluid would have it, along with the phase's own keys. */
export interface PhasePatch extends FlowPatch, PhaseBoundarySetting {
  readonly fractionKey: KeyPath;
}

export interface MixturePatch extends FlowPatch {
  readonly phases: readonly PhasePatch[];
}

export const isFed = ({ superficialVelocity, massFlux }: PhasePatch): boolean =>
  (superficialVelocity ?? massFlux) !== undefined;

/** One for each patch of the mesh. */
export function mixturePatches(
  mesh: Subdomain,
  { boundaries, phases }: MixtureCase,
): MixturePatch[] {
  return matchPatches(mesh, Object.keys(boundaries), 'wall').map((name, k) => {
    const setting = name === undefined ? 'symmetry' : boundaries[name];
    const key = name === undefined ? ['boundaries'] : ['boundaries', name];
    checkSymmetry(mesh.boundary.patches[k], setting, key);
    const { phases: overrides, ...rest } =
      typeof setting === 'string' ? { kind: setting, phases: undefined } : setting;
    const common: FlowPatch = { ...rest, key };
    return {
      ...common,
      phases: Object.entries(phases).map(([phase, { frozen }]) =>
        phasePatch(common, frozen ? 'wall' : ownEntry(overrides, phase), [...key, 'phases', phase]),
      ),
    };
  });
}

function phasePatch(
  common: FlowPatch,
  own: PhaseBoundarySetting | 'wall' | 'slip' = {},
  key: KeyPath,
): PhasePatch {
  const fractionKey = [...key, 'fraction'];
  if (typeof own === 'string') return { kind: own, key, fractionKey };
  if (PHASE_FLOW_KEYS.every((name) => own[name] === undefined))
    return { ...common, ...own, fractionKey };
  const patch = { ...own, key, fractionKey };
  if (own.specularity !== undefined) return { ...patch, kind: 'slip' };
  // Like a mass inflow, a feed enters at right angles with whatever flux it is given.
  return isFed(patch) ? { ...patch, massInflow: 0 } : patch;
}
