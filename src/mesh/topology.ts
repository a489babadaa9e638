import { cutSubgraph, localOrder, type Subgraph } from '../../partition/subgraph.js';
import { allocate, inArena, release } from '../kernels/arena.js';
import { deliver, type Communicator, type HaloLink } from '../parallel/communicator.js';
import { membersOf } from '../support/grouping.js';
import type { Decomposition } from './decomposition.js';
import { inOrder, type FaceSources } from './geometry.js';
import type { Zone } from './mesh.js';
import { joinPatches, ownPatchFaces } from './patch-faces.js';
import { PeriodicFaces, type Image } from './periodic-faces.js';
import type { InnerFaces, LocalPatch } from './local-faces.js';

/** How one rank's cells and faces connect, in its own numbering. */
export interface Topology {
  readonly globalCell: Int32Array;
  readonly links: HaloLink[];
  readonly inner: InnerFaces;
  readonly boundary: { count: number; owner: Int32Array; patches: LocalPatch[] };
  /** The faces of empty and wedge patches, which count only towards the shape of their cells. */
  readonly hidden: { owner: Int32Array };
  readonly images: Image[];
  readonly zones: Map<string, Int32Array>;
  readonly sources: Record<'inner' | 'boundary' | 'hidden', FaceSources>;
}

/** How a rank numbers the cells of the whole mesh. */
interface Numbering {
  readonly globalCell: Int32Array;
  /** The number of each owned cell, by its place in the rank's list. */
  readonly localOfPlace: Int32Array;
}

/** Collective. */
export function extractTopology(comm: Communicator, decomposition: Decomposition): Topology {
  const { rank } = comm;
  const { mesh, cellFaces, rankOf, rankStart, placeOf, zoneEntries } = decomposition;
  const cells = decomposition.cells.subarray(rankStart[rank], rankStart[rank + 1]);
  // In the arena, where later arrays take over the memory.
  const subgraph = cutSubgraph(cellFaces, decomposition, cells, (length) =>
    allocate(Int32Array, length),
  );
  const { borders, edgeCount: faceCount } = subgraph;
  const order = localOrder(subgraph);
  release(subgraph.start, subgraph.adjacent);
  const numbering = numberCells(cells, order);
  const { globalCell, localOfPlace } = numbering;

  const patchFaces = ownPatchFaces(decomposition, cells);
  const periodic = new PeriodicFaces(decomposition, patchFaces);
  const offers = listOffers(borders, periodic, numbering);
  const haloCells = new Map<number, number>();
  const localOf = (cell: number): number =>
    rankOf[cell] === rank ? localOfPlace[placeOf[cell]] : (haloCells.get(cell) as number);

  let nextHaloCell = cells.length;
  const links = [...deliver(comm, offers)].map(([other, received]): HaloLink => {
    for (const item of received) {
      if (item >= 0) haloCells.set(item, nextHaloCell++);
      else periodic.addImage(~item, nextHaloCell++);
    }
    const items = offers.get(other) as Int32Array;
    const send = items.map((item) => localOf(item >= 0 ? item : mesh.owner[~item]));
    return { rank: other, send, receiveCount: received.length };
  });

  const ownerOf = (face: number): number => localOf(mesh.owner[face]);
  const open = joinPatches(mesh.patches, patchFaces, ['boundary', 'symmetry']);
  const hidden = joinPatches(mesh.patches, patchFaces, ['empty', 'wedge']);
  const { inner, sources } = listInnerFaces(decomposition, cells, faceCount, localOf, periodic);
  const topology: Topology = {
    globalCell,
    links,
    inner,
    boundary: {
      count: open.faces.length,
      owner: inArena(Int32Array, open.faces.map(ownerOf)),
      patches: open.patches,
    },
    hidden: { owner: hidden.faces.map(ownerOf) },
    images: periodic.images,
    zones: ownZones(mesh.zones ?? [], membersOf(zoneEntries, rank), localOf),
    sources: { inner: sources, boundary: inOrder(open.faces), hidden: inOrder(hidden.faces) },
  };
  release(localOfPlace);
  return topology;
}

/** `entries` are ascending places in the zones' lists of cells, end to end. */
function ownZones(
  zones: readonly Zone[],
  entries: Int32Array,
  localOf: (cell: number) => number,
): Map<string, Int32Array> {
  const own = new Map<string, Int32Array>();
  let [offset, end] = [0, 0];
  for (const { name, cells } of zones) {
    const first = end;
    while (end < entries.length && entries[end] < offset + cells.length) end++;
    own.set(
      name,
      entries.subarray(first, end).map((entry) => localOf(cells[entry - offset])),
    );
    offset += cells.length;
  }
  return own;
}

function numberCells(cells: Int32Array, order: Int32Array): Numbering {
  const globalCell = allocate(Int32Array, cells.length);
  const localOfPlace = allocate(Int32Array, cells.length);
  for (let P = 0; P < cells.length; P++) {
    globalCell[P] = cells[order[P]];
    localOfPlace[order[P]] = P;
  }
  return { globalCell, localOfPlace };
}

/**
 * What goes into each rank's halo, as the whole mesh numbers it. Cells are in this rank's order, so
 * that packing walks forward through memory. Then comes the owner of each periodic face f, as ~f.
 */
function listOffers(
  borders: Subgraph['borders'],
  periodic: PeriodicFaces,
  { globalCell, localOfPlace }: Numbering,
): Map<number, Int32Array> {
  const offers = new Map<number, Int32Array>();
  for (const other of new Set([...borders.keys(), ...periodic.byRank.keys()])) {
    const border = Int32Array.from(borders.get(other) ?? [], (place) => localOfPlace[place]).sort();
    const cells = border.map((P) => globalCell[P]);
    const faces = periodic.byRank.get(other) ?? [];
    offers.set(other, Int32Array.from([...cells, ...faces.map((f) => ~f)]));
  }
  return offers;
}

/** Sorts faces by owner, but reads the whole mesh in its own order, which is thrice as fast. */
function listInnerFaces(
  { mesh, cellFaces }: Decomposition,
  cells: Int32Array,
  ordinaryCount: number,
  localOf: (cell: number) => number,
  { imageAcross }: PeriodicFaces,
): { inner: InnerFaces; sources: FaceSources } {
  const count = ordinaryCount + imageAcross.size;
  const ownerStart = allocate(Int32Array, cells.length + 1);
  const owner = allocate(Int32Array, count);
  const neighbour = allocate(Int32Array, count);
  const faces = allocate(Int32Array, count);
  const slots = allocate(Int32Array, count);
  const listedNeighbour = allocate(Int32Array, count);
  for (let i = 0, listed = 0; i < cells.length; i++) {
    const cell = cells[i];
    const P = localOf(cell);
    const first = listed;
    for (let k = cellFaces.start[cell]; k < cellFaces.start[cell + 1]; k++) {
      const face = cellFaces.faces[k];
      const N =
        face < mesh.neighbour.length
          ? localOf(cellFaces.adjacent[k])
          : (imageAcross.get(face) ?? -1);
      if (N < P) continue;
      listedNeighbour[listed] = N;
      faces[listed++] = mesh.owner[face] === cell ? face : ~face;
    }
    ownerStart[P + 1] = listed - first;
  }

  for (let P = 0, slot = 0; P < cells.length; P++) {
    ownerStart[P + 1] += slot;
    while (slot < ownerStart[P + 1]) owner[slot++] = P;
  }
  for (let i = 0, listed = 0; i < cells.length; i++) {
    const P = localOf(cells[i]);
    for (let slot = ownerStart[P]; slot < ownerStart[P + 1]; slot++) {
      neighbour[slot] = listedNeighbour[listed];
      slots[listed++] = slot;
    }
  }
  release(listedNeighbour);
  return { inner: { count, owner, neighbour, ownerStart }, sources: { faces, slots } };
}
