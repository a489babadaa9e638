// Patches and zones that a case picks out by the centres of their faces and cells.
import { compileQuantity, type Quantity } from '../expression/quantity.js';
import { countFrom } from '../support/count-from.js';
import { InputError, SettingError, type KeyPath } from '../support/errors.js';
import { didYouMean } from '../support/suggest.js';
import { matchesPattern } from '../support/wildcard.js';
import { listPatches, withPatches, type ListedPatch } from './faces.js';
import { measureListedFaces, measureMesh } from './measure.js';
import type { Mesh, Zone } from './mesh.js';
import { commOf } from './piece.js';
import { describePoint } from './vectors.js';

export interface ZonePick {
  readonly where: number | string;
}

export interface PatchPick extends ZonePick {
  /** A patch, a group or a wildcard. By default, every patch that the mesh came with. */
  readonly from?: string;
  /** Its place in the case file, if an object would not keep that. */
  order?: number;
}

/** Collective. */
export function pickZones(mesh: Mesh, picks: Readonly<Record<string, ZonePick>>): Mesh {
  const { centres } = measureMesh(mesh);
  const known = mesh.zones ?? [];
  const knownNames = known.map(({ name }) => name);
  const picked = Object.entries(picks).map(([name, { where }]): Zone => {
    const key = ['mesh', 'zones', name];
    refuseTakenName(name, knownNames, key);
    const holds = compileCondition(where, key);
    const chosen = countFrom(0, mesh.cellCount).filter((cell) => holds(centres, cell));
    if (commOf(mesh).sum(chosen.length) === 0) throw emptyPick('cell', key);
    return { name, cells: chosen };
  });
  return { ...mesh, zones: [...known, ...picked] };
}

/** A face goes to the first pick that wants it, unless a later one names that pick in `from`. Collective. */
export function pickPatches(mesh: Mesh, picks: Readonly<Record<string, PatchPick>>): Mesh {
  const patches = listPatches(mesh);
  const ordered = Object.entries(picks).sort(([, a], [, b]) => (a.order ?? 0) - (b.order ?? 0));
  for (const [name, { where, from }] of ordered) {
    const key = ['mesh', 'patches', name];
    refuseTakenName(name, patches.flatMap(namesOf), key);
    const holds = compileCondition(where, key);
    const candidates = from === undefined ? patches.slice(0, mesh.patches.length) : patches;

    const taken = findSources(candidates, from ?? '*', key).map((source) => {
      const { centres } = measureListedFaces(mesh, source.faces);
      const [left, faces]: number[][] = [[], []];
      source.faces.forEach((face, index) => (holds(centres, index) ? faces : left).push(face));
      patches[patches.indexOf(source)] = { ...source, faces: Int32Array.from(left) };
      return Int32Array.from(faces);
    });
    const counts = Float64Array.from(taken, ({ length }) => length);
    commOf(mesh).sumEach(counts);
    if (!counts.some(Boolean)) throw emptyPick('available boundary face', key);
    // What comes from each source stays a list of its own, so all ranks agree on the order.
    taken.forEach((faces, k) => counts[k] > 0 && patches.push({ name, kind: 'boundary', faces }));
  }
  return withPatches(mesh, patches);
}

const namesOf = ({ name, groups = [] }: ListedPatch): string[] => [name, ...groups];

function findSources(patches: ListedPatch[], pattern: string, key: KeyPath): ListedPatch[] {
  const open = patches.filter(({ kind }) => kind === 'boundary');
  const sources = open.filter((patch) =>
    namesOf(patch).some((name) => matchesPattern(pattern, name)),
  );
  if (sources.length > 0 || open.length === 0) return sources;
  const names = [...new Set(open.flatMap(namesOf))];
  const advice = didYouMean(pattern, names) || ` Faces can be taken from ${names.join(', ')}.`;
  throw new SettingError([...key, 'from'], `No patch matches "${pattern}".${advice}`);
}

function compileCondition(
  where: number | string,
  key: KeyPath,
): (centres: Float64Array, index: number) => boolean {
  const condition = compileAt([...key, 'where'], where);
  if (condition.variesInTime || condition.variesWithField) {
    throw new SettingError([...key, 'where'], 'The mesh is fixed in time. Use only x, y, z and r.');
  }
  return (centres, index) => {
    const at = 3 * index;
    const value = condition.at(centres[at], centres[at + 1], centres[at + 2], 0);
    if (!Number.isNaN(value)) return value !== 0;
    const problem = `This comes to NaN at ${describePoint(centres, index)}.`;
    throw new SettingError([...key, 'where'], `${problem} Make it true or false everywhere.`);
  };
}

function compileAt(key: KeyPath, expression: number | string): Quantity {
  try {
    return compileQuantity(expression);
  } catch (error) {
    throw error instanceof InputError ? new SettingError(key, error.message) : error;
  }
}

function refuseTakenName(name: string, known: readonly string[], key: KeyPath): void {
  if (!known.includes(name)) return;
  throw new SettingError(key, `The mesh already uses the name "${name}". Choose another.`);
}

function emptyPick(item: string, key: KeyPath): SettingError {
  return new SettingError(
    [...key, 'where'],
    `This is true at the centre of no ${item}. Positions are in metres, after "scale", and ` +
      'are rounded: write x < 1e-9 rather than x == 0.',
  );
}
