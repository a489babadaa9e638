import type { Graph } from '../../partition/graph.js';
import { breadthFirstOrder } from '../../partition/ordering.js';
import { allocate, release } from '../kernels/arena.js';
import type { Communicator, HaloLink } from '../parallel/communicator.js';
import type { Decomposition } from './decomposition.js';
import type { FaceSources } from './geometry.js';
import type { InnerFaces, LocalPatch } from './subdomain.js';

/** How one rank's cells and faces connect, in its own numbering. */
export interface Topology {
  readonly globalCell: Int32Array;
  readonly links: HaloLink[];
  readonly inner: InnerFaces;
  readonly boundary: { count: number; owner: Int32Array; patches: LocalPatch[] };
  readonly sources: { inner: FaceSources; boundary: FaceSources };
}

/** The cells, as the whole mesh numbers them, that border on each other rank. */
type Borders = Map<number, Set<number>>;

function ownGraph(
  { mesh, cellFaces, rankOf, placeOf }: Decomposition,
  cells: Int32Array,
  rank: number,
): { graph: Graph; borders: Borders; faceCount: number } {
  const { owner, neighbour } = mesh;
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
      const face = cellFaces.faces[k];
      if (face >= neighbour.length) break;
      const other = owner[face] + neighbour[face] - cell;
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
  const { mesh, rankOf, rankStart, placeOf } = decomposition;
  const cells = decomposition.cells.subarray(rankStart[rank], rankStart[rank + 1]);
  const { graph, borders, faceCount } = ownGraph(decomposition, cells, rank);

  // Level by level, neighbours stay close in memory and consecutive cells seldom touch.
  const order = breadthFirstOrder(graph);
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

  // Each rank sends in its own order, so that packing walks forward through memory.
  const offered = new Map<number, Int32Array>();
  for (const [other, border] of borders) {
    const send = Int32Array.from(border, localOf).sort();
    offered.set(
      other,
      send.map((P) => globalCell[P]),
    );
  }
  const links = [...comm.deliver(offered)].map(([other, received]): HaloLink => {
    for (const cell of received) haloCells.set(cell, cells.length + haloCells.size);
    const send = (offered.get(other) as Int32Array).map(localOf);
    return { rank: other, send, receiveCount: received.length };
  });

  const { faces, patches } = ownBoundaryFaces(decomposition, rank);
  const owner = faces.map((face) => localOf(mesh.owner[face]));
  const { inner, sources } = listInnerFaces(decomposition, cells, faceCount, localOf);
  release(localOfPlace);
  return {
    globalCell,
    links,
    inner,
    boundary: { count: faces.length, owner, patches },
    sources: { inner: sources, boundary: { faces, slots: faces.map((_, slot) => slot) } },
  };
}

/** Sorts faces by owner, but reads the whole mesh in its own order, which is thrice as fast. */
function listInnerFaces(
  { mesh, cellFaces }: Decomposition,
  cells: Int32Array,
  count: number,
  localOf: (cell: number) => number,
): { inner: InnerFaces; sources: FaceSources } {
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
      if (face >= mesh.neighbour.length) break;
      const N = localOf(mesh.owner[face] + mesh.neighbour[face] - cell);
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

function ownBoundaryFaces(
  { mesh, rankOf }: Decomposition,
  rank: number,
): { faces: Int32Array; patches: LocalPatch[] } {
  const faces: number[] = [];
  const patches: LocalPatch[] = [];
  for (const patch of mesh.patches) {
    if (patch.kind === 'empty') continue;
    const start = faces.length;
    for (let face = patch.start; face < patch.start + patch.count; face++) {
      if (rankOf[mesh.owner[face]] === rank) faces.push(face);
    }
    patches.push({ name: patch.name, start, end: faces.length });
  }
  return { faces: Int32Array.from(faces), patches };
}
