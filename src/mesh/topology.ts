import type { Graph } from '../../partition/graph.js';
import { breadthFirstOrder, moveToEnd } from '../../partition/ordering.js';
import { allocate, release } from '../kernels/arena.js';
import { deliver, type Communicator, type HaloLink } from '../parallel/communicator.js';
import { membersOf } from '../support/grouping.js';
import type { Decomposition } from './decomposition.js';
import { inOrder, type FaceSources } from './geometry.js';
import type { Zone } from './mesh.js';
import { joinPatches, ownPatchFaces } from './patch-faces.js';
import { PeriodicFaces, type Image } from './periodic-faces.js';
import type { InnerFaces, LocalPatch } from './subdomain.js';

/** How one rank's cells and faces connect, in its own numbering. */
export interface Topology {
  readonly globalCell: Int32Array;
  readonly links: HaloLink[];
  readonly inner: InnerFaces;
  readonly boundary: { count: number; owner: Int32Array; patches: LocalPatch[] };
  /** The faces of empty and wedge patches, which count only towards the shape of their cells. */
  readonly hidden: { owner: Int32Array };
  readonly images: Image[];
  readonly zones: Zone[];
  readonly sources: Record<'inner' | 'boundary' | 'hidden', FaceSources>;
}

/** The cells, as the whole mesh numbers them, that border on each other rank. */
type Borders = Map<number, Set<number>>;

function ownGraph(
  { cellFaces, rankOf, placeOf }: Decomposition,
  cells: Int32Array,
  rank: number,
): { graph: Graph; borders: Borders; faceCount: number } {
  let bound = 0;
  for (let i = 0; i < cells.length; i++) {
    bound += cellFaces.start[cells[i] + 1] - cellFaces.start[cells[i]];
  }
  const start = allocate(Int32Array, cells.length + 1);
  const adjacent = allocate(Int32Array, bound);
  const borders: Borders = new Map();
  let cutFaces = 0;
  let filled = 0;
  for (let i = 0; i < cells.length; i++) {
    const cell = cells[i];
    for (let k = cellFaces.start[cell]; k < cellFaces.start[cell + 1]; k++) {
      const other = cellFaces.adjacent[k];
      if (other === cell) continue;
      if (rankOf[other] === rank) {
        adjacent[filled++] = placeOf[other];
        continue;
      }
      borders.set(rankOf[other], (borders.get(rankOf[other]) ?? new Set<number>()).add(cell));
      cutFaces++;
    }
    start[i + 1] = filled;
  }
  return { graph: { start, adjacent }, borders, faceCount: filled / 2 + cutFaces };
}

/** Collective. */
export function extractTopology(comm: Communicator, decomposition: Decomposition): Topology {
  const { rank } = comm;
  const { mesh, rankOf, rankStart, placeOf, zonePlaces } = decomposition;
  const cells = decomposition.cells.subarray(rankStart[rank], rankStart[rank + 1]);
  const { graph, borders, faceCount } = ownGraph(decomposition, cells, rank);

  // Level by level, neighbours stay close in memory and consecutive cells seldom touch.
  const order = breadthFirstOrder(graph);
  const isBorder = new Uint8Array(cells.length);
  for (const border of borders.values()) for (const cell of border) isBorder[placeOf[cell]] = 1;
  moveToEnd(order, isBorder);
  release(graph.start, graph.adjacent);
  const globalCell = allocate(Int32Array, cells.length);
  const localOfPlace = allocate(Int32Array, cells.length);
  for (let P = 0; P < cells.length; P++) {
    globalCell[P] = cells[order[P]];
    localOfPlace[order[P]] = P;
  }

  const haloCells = new Map<number, number>();
  const localOf = (cell: number): number =>
    rankOf[cell] === rank ? localOfPlace[placeOf[cell]] : (haloCells.get(cell) as number);

  // Each rank sends in its own order, so that packing walks forward through memory. After those
  // cells comes the owner of each periodic face f, offered as ~f.
  const patchFaces = ownPatchFaces(decomposition, cells);
  const periodic = new PeriodicFaces(decomposition, patchFaces);
  const offered = new Map<number, Int32Array>();
  for (const other of new Set([...borders.keys(), ...periodic.byRank.keys()])) {
    const send = Int32Array.from(borders.get(other) ?? [], localOf).sort();
    const faces = periodic.byRank.get(other) ?? [];
    offered.set(
      other,
      Int32Array.from([...send.map((P) => globalCell[P]), ...faces.map((f) => ~f)]),
    );
  }
  let nextHaloCell = cells.length;
  const links = [...deliver(comm, offered)].map(([other, received]): HaloLink => {
    for (const item of received) {
      if (item >= 0) haloCells.set(item, nextHaloCell++);
      else periodic.addImage(~item, nextHaloCell++);
    }
    const items = offered.get(other) as Int32Array;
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
    boundary: { count: open.faces.length, owner: open.faces.map(ownerOf), patches: open.patches },
    hidden: { owner: hidden.faces.map(ownerOf) },
    images: periodic.images,
    zones: (mesh.zones ?? []).map((zone, index) => ({
      name: zone.name,
      cells: membersOf(zonePlaces[index], rank).map((place) => localOf(zone.cells[place])),
    })),
    sources: { inner: sources, boundary: inOrder(open.faces), hidden: inOrder(hidden.faces) },
  };
  release(localOfPlace);
  return topology;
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
  const neighbours = allocate(Int32Array, count);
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
      neighbours[listed] = N;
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
      neighbour[slot] = neighbours[listed];
      slots[listed++] = slot;
    }
  }
  release(neighbours);
  return { inner: { count, owner, neighbour, ownerStart }, sources: { faces, slots } };
}
