import type { Subdomain } from '../../../mesh/subdomain.js';
import { SettingError } from '../../../support/errors.js';
import { areaOf } from './openings.js';
import type { FlowPatch } from './patches.js';

/** A patch that takes in less than this share of what its speed could bring is a moving wall. */
const GRAZING = 1e-3;

/**
 * Refuses an inlet that does not say what its fluid brings. `outflows` are those that the boundary is
 * given, and `speed` is the fastest that it moves. `missingOn` gives what a patch lacks. Collective.
 */
export function checkInlets(
  mesh: Subdomain,
  patches: readonly FlowPatch[],
  { outflows, speed }: { outflows: Float64Array; speed: number },
  missingOn: (patch: FlowPatch) => string | undefined,
): void {
  const excess = mesh.sumOverPatches(
    (f) => Math.max(0, -outflows[f]) - GRAZING * speed * areaOf(mesh, f),
  );
  patches.forEach((patch, k) => {
    const isInlet = excess[k] > 0 || (patch.massInflow ?? patch.direction) !== undefined;
    const missing = isInlet && missingOn(patch);
    if (missing)
      throw new SettingError(patch.key, `Fluid enters here. Say what it brings: add ${missing}.`);
  });
}
