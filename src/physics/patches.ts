import type { Subdomain } from '../mesh/subdomain.js';
import { SettingError } from '../support/errors.js';
import { didYouMean } from '../support/suggest.js';

/** The entry of `boundaries` for each patch of the mesh, in the mesh's order. */
export function matchPatches<Setting>(
  mesh: Subdomain,
  boundaries: Readonly<Record<string, Setting>>,
): { name: string; setting: Setting }[] {
  const names = mesh.boundary.patches.map((patch) => patch.name);
  const stranger = Object.keys(boundaries).find((name) => !names.includes(name));
  if (stranger !== undefined) {
    throw new SettingError(
      ['boundaries', stranger],
      `The mesh has no patch "${stranger}".${didYouMean(stranger, names)} ` +
        `Its patches are ${names.join(', ')}.`,
    );
  }
  const missing = names.filter((name) => !Object.hasOwn(boundaries, name));
  if (missing.length > 0) {
    throw new SettingError(
      ['boundaries'],
      `Every patch needs a condition, and there is none for ${missing.join(', ')}. ` +
        `Add, for example, "${missing[0]}: insulated".`,
    );
  }
  return names.map((name) => ({ name, setting: boundaries[name] }));
}
