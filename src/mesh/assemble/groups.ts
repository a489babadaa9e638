// Turns the groups of markers into patches, and those of cells into zones.
import { sharedLists } from '../../support/shared-array.js';
import type { Patch, Zone } from '../mesh.js';
import type { ElementMesh } from './elements.js';
import { EMPTY_GROUP } from './extrude.js';
import { ABSENT, OPEN } from './match.js';
import type { Matching } from './match.js';

export interface Boundary {
  readonly patches: Patch[];
  /** The side that makes each boundary face, patch by patch. */
  readonly sides: number[];
}

/** Groups with markers that are in no patch. */
export interface UnusedGroups {
  /** Those with markers between two cells. */
  readonly inner: string[];
  /** Those with markers that are no face of any cell. */
  readonly detached: string[];
}

export function findBoundary(mesh: ElementMesh, matching: Matching): Boundary {
  const { groups } = mesh.markers;
  const sidesByLabel = [...sortOpenSides(mesh, matching)];
  sidesByLabel.sort(([a], [b]) => compareGroups(groups[a], groups[b]));

  // Groups of one name make one patch.
  const found = new Map<string, { identity: PatchIdentity; sides: number[] }>();
  for (const [label, sides] of sidesByLabel) {
    const identity = identifyPatch(mesh, groups[label]);
    const key = `${identity.kind} ${identity.name}`;
    found.set(key, { identity, sides: found.get(key)?.sides.concat(sides) ?? sides });
  }

  const patches: Patch[] = [];
  const allSides: number[] = [];
  for (const { identity, sides } of found.values()) {
    const start = matching.innerFaceCount + allSides.length;
    patches.push({ ...identity, start, count: sides.length });
    for (const side of sides) allSides.push(side);
  }
  return { patches, sides: allSides };
}

/** The open sides that have each label, once the markers on a side are united. */
function sortOpenSides(
  { markers }: ElementMesh,
  { across, markedSides }: Matching,
): Map<number, number[]> {
  const labels = new Int32Array(across.length);
  markedSides.forEach((side, marker) => {
    if (side !== ABSENT) labels[side] = markers.unite(labels[side], markers.labels[marker]);
  });

  const sidesByLabel = new Map<number, number[]>();
  for (let side = across.indexOf(OPEN); side >= 0; side = across.indexOf(OPEN, side + 1)) {
    const sides = sidesByLabel.get(labels[side]);
    if (sides) sides.push(side);
    else sidesByLabel.set(labels[side], [side]);
  }
  return sidesByLabel;
}

/** By group number, then the unnamed patch, then the empty one. */
function compareGroups(a: readonly number[], b: readonly number[]): number {
  const rank = (groups: readonly number[]): number => {
    if (groups.includes(EMPTY_GROUP)) return 2;
    return groups.length === 0 ? 1 : 0;
  };
  const firstDifference = a.map((group, k) => group - (b[k] ?? 0)).find((gap) => gap !== 0);
  return rank(a) - rank(b) || (firstDifference ?? a.length - b.length);
}

type PatchIdentity = Omit<Patch, 'start' | 'count'>;

function identifyPatch(mesh: ElementMesh, groups: readonly number[]): PatchIdentity {
  if (groups.includes(EMPTY_GROUP)) return { name: 'empty', kind: 'empty' };
  const names = patchNames(mesh, groups);
  if (names.length > 1) return { name: names.join('+'), kind: 'boundary', groups: names };
  return { name: names[0] ?? 'unnamed', kind: 'boundary' };
}

function patchNames(mesh: ElementMesh, groups: readonly number[]): string[] {
  const named = groups.filter((group) => group !== EMPTY_GROUP);
  return [...new Set(named.map((group) => mesh.patchName(group)))];
}

export function findUnusedGroups(mesh: ElementMesh, matching: Matching): UnusedGroups {
  const { labels, groups } = mesh.markers;
  const inner = new Set<number>();
  const detached = new Set<number>();
  matching.markedSides.forEach((side, marker) => {
    if (side === ABSENT) detached.add(labels[marker]);
    else if (matching.across[side] !== OPEN) inner.add(labels[marker]);
  });
  const groupsOf = (found: Set<number>): number[] => [...found].flatMap((label) => groups[label]);
  return {
    inner: patchNames(mesh, groupsOf(inner)),
    detached: patchNames(mesh, groupsOf(detached)),
  };
}

export function findZones(mesh: ElementMesh): Zone[] {
  const { count, labels, groups } = mesh.cells;
  const allGroups = groups.flat().sort((a, b) => a - b);
  const names = [...new Set(allGroups.map((group) => mesh.zoneName(group)))];
  const zoneByName = new Map(names.map((name, zone) => [name, zone]));
  const zonesByLabel = groups.map((ofLabel) => [
    ...new Set(ofLabel.map((group) => zoneByName.get(mesh.zoneName(group))!)),
  ]);

  const sizes = new Int32Array(names.length);
  for (let cell = 0; cell < count; cell++) {
    for (const zone of zonesByLabel[labels[cell]]) sizes[zone]++;
  }
  const zones = sharedLists([...sizes]).map((cells, zone) => ({ name: names[zone], cells }));
  for (let cell = count - 1; cell >= 0; cell--) {
    for (const zone of zonesByLabel[labels[cell]]) zones[zone].cells[--sizes[zone]] = cell;
  }
  return zones.filter((zone) => zone.cells.length > 0);
}
