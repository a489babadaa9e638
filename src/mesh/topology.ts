import { breadthFirstOrder, moveToEnd } from '../../partition/ordering.js';
import { allocate, inArena, release, settle } from '../kernels/arena.js';
import { deliver, type HaloLink } from '../parallel/communicator.js';
import { runningTotals } from '../support/ranges.js';
import { sharedJoin } from '../support/shared-array.js';
import type { CellFaces } from './cell-faces.js';
import { listPatches } from './faces.js';
import { inOrder, type FaceSources } from './geometry.js';
import type { InnerFaces, LocalPatch } from './local-faces.js';
import type { MeshPiece, Mesh, Patch } from './mesh.js';
import { PeriodicFaces, type Image } from './periodic-faces.js';
import { cutFacesOf, newWholeNumbers, type WholeNumbers } from './piece.js';

/** How one rank's cells and faces connect, in its own numbering. */
export interface Topology {
  readonly globalCell: WholeNumbers;
  readonly links: HaloLink[];
  readonly inner: InnerFaces;
  readonly boundary: { count: number; owner: Int32Array; patches: LocalPatch[] };
  /** The faces of empty and wedge patches, which count only towards the shape of their cells. */
  readonly hidden: { owner: Int32Array };
  readonly images: Image[];
  readonly zones: Map<string, Int32Array>;
  readonly sources: Record<'inner' | 'boundary' | 'hidden', FaceSources>;
}

/** Collective. */
export function extractTopology(piece: MeshPiece, cellFaces: CellFaces): Topology {
  const { cellCount, owner, neighbour, addressing } = piece;
  const borders = new Map(
    [...cutFacesOf(piece)].map(([rank, faces]) => [
      rank,
      new Set(faces.map((face) => Math.min(owner[face], neighbour[face]))),
    ]),
  );
  const order = breadthFirstOrder(cellFaces);
  moveToEnd(order, [...borders.values()]);
  const globalCell = newWholeNumbers(allocate, cellCount, addressing.whole.cells);
  const localOf = allocate(Int32Array, addressing.cells.length);
  for (let P = 0; P < cellCount; P++) {
    globalCell[P] = addressing.cells[order[P]];
    localOf[order[P]] = P;
  }

  const periodic = new PeriodicFaces(piece);
  const links = connectHalo(piece, borders, periodic, globalCell, localOf);
  const ownersOf = (faces: Int32Array): Int32Array =>
    inArena(
      Int32Array,
      faces.map((face) => localOf[owner[face]]),
    );
  const open = joinPatches(piece, ['boundary', 'symmetry']);
  const hidden = joinPatches(piece, ['empty', 'wedge']);
  const { inner, sources } = listInnerFaces(piece, cellFaces, localOf, periodic);
  const topology: Topology = {
    globalCell,
    links,
    inner,
    boundary: { count: open.faces.length, owner: ownersOf(open.faces), patches: open.patches },
    hidden: { owner: ownersOf(hidden.faces) },
    images: periodic.images,
    zones: new Map(
      piece.zones?.map(({ name, cells }) => [name, cells.map((cell) => localOf[cell])]),
    ),
    sources: { inner: sources, boundary: inOrder(open.faces), hidden: inOrder(hidden.faces) },
  };
  release(localOf);
  return topology;
}

/**
 * Numbers the halo in `localOf`. Each rank offers its cells on a cut in its own order, so that packing
 * walks forward through memory. Then comes the owner of each periodic face f, as −1 − f.
 */
function connectHalo(
  { cellCount, owner, addressing: { comm, cells, faces } }: MeshPiece,
  borders: ReadonlyMap<number, ReadonlySet<number>>,
  periodic: PeriodicFaces,
  globalCell: WholeNumbers,
  localOf: Int32Array,
): HaloLink[] {
  const [sent, offers] = [new Map<number, Int32Array>(), new Map<number, Float64Array>()];
  for (const other of new Set([...borders.keys(), ...periodic.byRank.keys()])) {
    const border = [...Int32Array.from(borders.get(other) ?? [], (cell) => localOf[cell]).sort()];
    const across = periodic.byRank.get(other) ?? [];
    sent.set(other, Int32Array.from(border.concat(across.map((face) => localOf[owner[face]]))));
    offers.set(
      other,
      Float64Array.from(
        border.map((P) => globalCell[P]).concat(across.map((face) => -1 - faces[face])),
      ),
    );
  }
  const haloCells = new Map(
    Array.from(cells.subarray(cellCount), (number, k) => [number, cellCount + k]),
  );
  let next = cellCount;
  return [...deliver(comm, offers)].map(([rank, received]) => {
    for (const item of received) {
      if (item >= 0) localOf[haloCells.get(item) as number] = next++;
      else periodic.addImage(-1 - item, next++);
    }
    return { rank, send: sent.get(rank) as Int32Array, receiveCount: received.length };
  });
}

/** The faces of all patches of the given kinds, end to end. */
function joinPatches(
  mesh: Mesh,
  kinds: readonly Patch['kind'][],
): { faces: Int32Array; patches: LocalPatch[] } {
  const chosen = listPatches(mesh).filter(({ kind }) => kinds.includes(kind));
  const starts = runningTotals(chosen.map(({ faces }) => faces.length));
  return {
    faces: sharedJoin(chosen.map(({ faces }) => faces)),
    patches: chosen.map(({ name, kind, groups = [] }, k) => ({
      name,
      isSymmetry: kind === 'symmetry',
      groups,
      start: starts[k],
      end: starts[k + 1],
    })),
  };
}

/** Sorts faces by owner, but reads the piece in its own order, which is thrice as fast. */
function listInnerFaces(
  piece: MeshPiece,
  cellFaces: CellFaces,
  localOf: Int32Array,
  { imageAcross }: PeriodicFaces,
): { inner: InnerFaces; sources: FaceSources } {
  const { cellCount } = piece;
  const innerCount = piece.neighbour.length;
  const count = innerCount + imageAcross.size;
  const ownerStart = allocate(Int32Array, cellCount + 1);
  const [owner, neighbour, faces, slots] = [0, 1, 2, 3].map(() => allocate(Int32Array, count));
  // Until it is sorted, `owner` holds the neighbours as they are listed.
  for (let cell = 0, listed = 0; cell < cellCount; cell++) {
    const P = localOf[cell];
    const first = listed;
    for (let k = cellFaces.start[cell]; k < cellFaces.start[cell + 1]; k++) {
      const face = cellFaces.faces[k];
      const N = face < innerCount ? localOf[cellFaces.adjacent[k]] : (imageAcross.get(face) ?? -1);
      if (N < P) continue;
      owner[listed] = N;
      faces[listed++] = piece.owner[face] === cell ? face : ~face;
    }
    ownerStart[P + 1] = listed - first;
  }

  for (let P = 0; P < cellCount; P++) ownerStart[P + 1] += ownerStart[P];
  for (let cell = 0, listed = 0; cell < cellCount; cell++) {
    for (let slot = ownerStart[localOf[cell]]; slot < ownerStart[localOf[cell] + 1]; slot++) {
      neighbour[slot] = owner[listed];
      slots[listed++] = slot;
    }
  }
  for (let P = 0, slot = 0; P < cellCount; P++) while (slot < ownerStart[P + 1]) owner[slot++] = P;
  return { inner: { count, owner, neighbour, ownerStart }, sources: { faces, slots } };
}

/** Moves its large arrays into the gap that a piece has left, which makes room for the geometry in one stretch. */
export function settled(topology: Topology): Topology {
  const { globalCell, inner, sources } = topology;
  const [ownerStart, owner, neighbour, faces, slots] = [
    inner.ownerStart,
    inner.owner,
    inner.neighbour,
    sources.inner.faces,
    sources.inner.slots,
  ].map(settle);
  return {
    ...topology,
    globalCell: settle(globalCell),
    inner: { ...inner, ownerStart, owner, neighbour },
    sources: { ...sources, inner: { faces, slots } },
  };
}
