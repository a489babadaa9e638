import type { Mesh, Patch, MeshCounts } from '../../mesh/mesh.js';
import { joinPeriodic } from '../../mesh/periodic.js';
import { SettingError } from '../../support/errors.js';
import { shorten } from '../../support/text.js';
import { REMEDY, type Entries, type FoamScanner } from './foam-scanner.js';

/** Any other type, such as `wall`, is an ordinary boundary. So is `cyclic`, until it is joined. */
const KINDS = new Map<string, Patch['kind']>([
  ['empty', 'empty'],
  ['wedge', 'wedge'],
  ['symmetry', 'symmetry'],
  ['symmetryPlane', 'symmetry'],
]);

const REFUSED_TYPES: readonly (readonly [RegExp, string])[] = [
  [/^processor/, 'This is one piece of a decomposed case: give the whole mesh instead.'],
  [/AMI|ACMI|[gG]gi|^nonConformal|^overset/, 'Only matching faces can be joined: make it cyclic.'],
];

interface FoamPatch {
  readonly patch: Patch;
  /** The other half, if it is cyclic. */
  readonly neighbour?: string;
  /** Stops the reading with a message about this patch, at its line. */
  readonly refuse: (problem: string) => never;
}

/** Those that have faces, by name. */
export function readPatches(
  file: FoamScanner,
  whole: Pick<MeshCounts, 'innerFaces' | 'faces'>,
): Map<string, FoamPatch> {
  const found = new Map<string, FoamPatch>();
  let nextFace = whole.innerFaces;
  file.namedItems((name) => {
    const read = readPatch(file, name);
    const { start, count } = read.patch;
    if (count === 0) return;
    if (found.has(name)) read.refuse('is listed twice. Rename one of them.');
    if (start !== nextFace) read.refuse(`starts at face ${start}, not ${nextFace}. ${REMEDY}`);
    nextFace += count;
    found.set(name, read);
  });
  if (nextFace !== whole.faces) {
    const problem = `the patches end at face ${nextFace}, but the mesh has ${whole.faces}.`;
    file.bytes.fail(`${problem} Take all the files from one mesh.`);
  }
  return found;
}

function readPatch(file: FoamScanner, name: string): FoamPatch {
  const { bytes } = file;
  const { offset } = bytes;
  const refuse = (problem: string): never => {
    bytes.seek(offset);
    return bytes.fail(`patch "${shorten(name)}" ${problem}`);
  };

  const entries = file.dictionary();
  const word = (keyword: string): string =>
    entries.get(keyword)?.[0] ?? refuse(`has no "${keyword}". ${REMEDY}`);
  const count = (keyword: string): number =>
    /^\d{1,10}$/.test(word(keyword))
      ? Number(word(keyword))
      : refuse(`needs a whole number for "${keyword}". ${REMEDY}`);

  const type = word('type');
  for (const [pattern, advice] of REFUSED_TYPES) {
    if (pattern.test(type) && count('nFaces') > 0)
      refuse(`has the type ${shorten(type)}, which cannot be used. ${advice}`);
  }
  const patch: Patch = {
    name,
    kind: KINDS.get(type) ?? 'boundary',
    start: count('startFace'),
    count: count('nFaces'),
    groups: groupsOf(entries).filter((group) => group !== name),
  };
  const neighbour =
    type.startsWith('cyclic') && patch.count > 0 ? word('neighbourPatch').normalize() : undefined;
  return { patch, neighbour, refuse };
}

function groupsOf(entries: Entries): string[] {
  const tokens = entries.get('inGroups') ?? [];
  return tokens.slice(tokens.indexOf('(') + 1, -1).map((group) => group.normalize());
}

/** The transform is found from the faces, since a file need not state it. Collective. */
export function joinCyclics(mesh: Mesh, found: ReadonlyMap<string, FoamPatch>): Mesh {
  let joined = mesh;
  for (const [name, { patch, neighbour, refuse }] of found) {
    if (neighbour === undefined) continue;
    const other = found.get(neighbour);
    if (other?.neighbour !== name) {
      return refuse(`has the neighbour "${shorten(neighbour)}", which does not name it. ${REMEDY}`);
    }
    if (other.patch.start < patch.start) continue;
    try {
      joined = joinPeriodic(joined, [name, neighbour], []);
    } catch (error) {
      if (!(error instanceof SettingError)) throw error;
      refuse(`is cyclic. ${error.message}`);
    }
  }
  return joined;
}
