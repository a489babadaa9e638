import type { LocalPatch } from '../mesh/local-faces.js';
import type { Subdomain } from '../mesh/subdomain.js';
import { inner } from '../mesh/vector-algebra.js';
import { SettingError } from '../support/errors.js';
import { listNames, resolveName } from './names.js';

const namesOf = (patch: LocalPatch): string[] => [...new Set([patch.name, ...patch.groups])];

/** Every name of a patch or of a group of them. */
export const patchNames = (mesh: Subdomain): string[] => [
  ...new Set(mesh.boundary.patches.flatMap(namesOf)),
];

/** Sums a value for each patch into one for each name, and for the whole body. */
export function totalsByName(mesh: Subdomain, values: Float64Array): Map<string, number> {
  const totals = new Map<string, number>();
  mesh.boundary.patches.forEach((patch, k) => {
    for (const name of namesOf(patch))
      totals.set(name, (totals.get(name) ?? 0) + values[k] * mesh.multiplicity);
  });
  return totals;
}

/** The force on each name, from that on each patch along x, y and z. Round an axis, radial forces cancel. */
export function forcesByName(
  mesh: Subdomain,
  parts: readonly Float64Array[],
): Map<string, number[]> {
  const totals = parts.map((part) => totalsByName(mesh, part));
  const forceOn = (name: string): number[] => {
    const force = [0, 1, 2].map((k) => totals[k]?.get(name) ?? 0);
    return mesh.axis?.map((cosine, _, axis) => cosine && cosine * inner(force, axis)) ?? force;
  };
  return new Map(patchNames(mesh).map((name) => [name, forceOn(name)]));
}

/**
 * The key in `boundaries` that holds for each patch of the mesh. A patch's own name beats its
 * groups', and those beat a wildcard. Only a symmetry patch may go without.
 * `example` is a condition to suggest for one that has none.
 */
export function matchPatches(
  mesh: Subdomain,
  keys: readonly string[],
  example: string,
): (string | undefined)[] {
  const { patches } = mesh.boundary;
  const all = new Set(patchNames(mesh));
  const keysByName = new Map<string, string[]>();
  for (const key of keys) {
    if (!all.has(key) && mesh.closedPatches.includes(key)) {
      const problem = 'This patch is periodic, or closes a 2D mesh, and takes no condition.';
      throw new SettingError(['boundaries', key], `${problem} Remove it.`);
    }
    for (const name of resolveName(key, all, 'patch', ['boundaries', key]))
      keysByName.set(name, [...(keysByName.get(name) ?? []), key]);
  }

  const chosen = patches.map((patch) => {
    const fitting = [...new Set(namesOf(patch).flatMap((name) => keysByName.get(name) ?? []))];
    const ranks = [
      fitting.filter((key) => key === patch.name),
      fitting.filter((key) => patch.groups.includes(key)),
      patch.isSymmetry ? [] : fitting.filter((key) => key !== '*'),
      patch.isSymmetry ? [] : fitting,
    ];
    const [first, rival] = ranks.find((rank) => rank.length > 0) ?? [];
    if (!rival) return first;
    throw new SettingError(
      ['boundaries', rival],
      `The faces of "${patch.name}" get conditions from both "${first}" and "${rival}". ` +
        `Remove one, or give "${patch.name}" a condition of its own.`,
    );
  });

  const missing = patches.filter((patch, k) => chosen[k] === undefined && !patch.isSymmetry);
  if (missing.length === 0) return chosen;
  throw new SettingError(
    ['boundaries'],
    `Every patch needs a condition, and there is none for ${listNames(missing.map(({ name }) => name))}. ` +
      `Add, for example, "${missing[0].name}: ${example}".`,
  );
}
